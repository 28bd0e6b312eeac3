#include "doc/intake.h"

#include "base/text.h"

#include <inttypes.h>

struct queued_flaw {
    struct queued_flaw *next;
    struct flaw flaw;
};

static void enqueue(struct intake *intake, struct flaw flaw)
{
    struct queued_flaw *queued = arena_allocate(&intake->items, sizeof *queued);

    *queued = (struct queued_flaw){NULL, flaw};
    *(intake->first_flaw ? &intake->last_flaw->next : &intake->first_flaw) = queued;
    intake->last_flaw = queued;
}

void intake_flaw(struct intake *intake, enum flaw_kind kind, const struct node *node, bool content_lost,
                 const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    enqueue(intake, (struct flaw){kind, node->position, node,
                                  arena_vprintf(&intake->items, format, arguments), content_lost, false});
    va_end(arguments);
}

void intake_flaw_at(struct intake *intake, enum flaw_kind kind, struct position position, const char *format,
                    ...)
{
    va_list arguments;

    va_start(arguments, format);
    enqueue(intake, (struct flaw){kind, position, NULL, arena_vprintf(&intake->items, format, arguments),
                                  false, false});
    va_end(arguments);
}

static void deliver_flaws(struct intake *intake)
{
    const struct document_handler *handler = intake->handler;

    for (; intake->first_flaw; intake->first_flaw = intake->first_flaw->next)
        if (handler->flaw)
            handler->flaw(handler->context, &intake->first_flaw->flaw);
}

bool intake_fail(struct intake *intake, enum flaw_kind kind, struct position position, const char *format,
                 ...)
{
    va_list arguments;

    if (intake->stopped)
        return false;
    va_start(arguments, format);
    intake->failure =
        (struct flaw){kind, position, NULL, arena_vprintf(&intake->outer, format, arguments), true, false};
    va_end(arguments);
    intake->stopped = true;
    return false;
}

bool intake_fail_at_byte(struct intake *intake, struct position position, unsigned char byte)
{
    if (!text_equals(intake->encoding.name, "UTF-8"))
        return intake_fail(intake, FLAW_ENCODING, position,
                           "these bytes are not valid %s; save the file as UTF-8", intake->encoding.name);
    return intake_fail(intake, FLAW_ENCODING, position,
                       "the byte 0x%02X is not UTF-8, so the file is probably in Windows-1252 or ISO-8859-1; "
                       "save it as UTF-8%s",
                       byte, intake->document.format == FORMAT_XML ? ", or declare its real encoding" : "");
}

bool intake_fail_at_depth(struct intake *intake, struct position position)
{
    return intake_fail(intake, FLAW_LIMIT, position, "nested more deeply than the limit of %d levels",
                       DEPTH_LIMIT);
}

bool intake_fail_at_size(struct intake *intake, struct position position)
{
    return intake_fail(
        intake, FLAW_LIMIT, position,
        "one identifiable is over the limit of %d values, or of %d bytes in one of them; split it",
        VALUE_LIMIT, TEXT_LIMIT);
}

void intake_report_failure(struct intake *intake)
{
    const struct flaw *failure = &intake->failure;

    /* The others concern an item that was never completed. */
    for (const struct queued_flaw *queued = intake->first_flaw; queued; queued = queued->next)
        if (!queued->flaw.node && intake->handler->flaw)
            intake->handler->flaw(intake->handler->context, &queued->flaw);
    intake->first_flaw = NULL;
    if (!failure->message)
        return;
    if (intake->handler->flaw)
        intake->handler->flaw(intake->handler->context, failure);
    error_set(intake->error, STATUS_INVALID, "%s:%" PRIu32 ":%" PRIu32 ": %s", intake->document.name,
              failure->position.line, failure->position.column, failure->message);
    intake->failure.message = NULL;
}

/* The handler's error takes the place of a failure that has not been reported yet. */
static bool handled(struct intake *intake, bool accepted)
{
    if (!accepted) {
        intake->stopped = true;
        intake->failure.message = NULL;
    }
    return accepted;
}

bool intake_begin(struct intake *intake, version_set versions, enum model_class class)
{
    const struct document_handler *handler = intake->handler;

    intake->document.versions = versions;
    intake->document.schema = schema_for(versions);
    intake->document.class = class;
    return handled(intake,
                   !handler->begin || handler->begin(handler->context, &intake->document, intake->error));
}

bool intake_item(struct intake *intake, struct node *item)
{
    const struct document_handler *handler = intake->handler;

    deliver_flaws(intake);
    return handled(intake,
                   !handler->item || handler->item(handler->context, &intake->document, item, intake->error));
}

bool intake_end(struct intake *intake, struct node *root)
{
    const struct document_handler *handler = intake->handler;

    deliver_flaws(intake);
    return handled(intake,
                   !handler->end || handler->end(handler->context, &intake->document, root, intake->error));
}

bool intake_read(struct intake *intake, struct input *raw, bool (*read)(struct intake *, struct input *))
{
    struct error *error = intake->error;
    struct input *text =
        encoding_detect(raw, &intake->encoding, error) ? input_decode(raw, &intake->encoding, error) : NULL;
    const bool done = text && read(intake, text);

    intake_report_failure(intake);
    input_close(text);
    arena_free(&intake->items);
    arena_free(&intake->outer);
    return done;
}
