#include "doc/json/plain.h"

#include "base/escape.h"
#include "base/map.h"
#include "doc/intake.h"

struct taker {
    struct intake intake;
    json_value_function take;
    void *context;
};

static bool is_sound(struct intake *intake, const struct node *node)
{
    struct map keys = {0};
    bool sound = true;

    if (node->kind == NODE_STRING && strlen(node->text) != node->length)
        return intake_fail(intake, FLAW_SYNTAX, node->position, "a string holds the character U+0000");
    for (const struct node *child = node_first(node); child && sound; child = child->next) {
        const char *key = node_name(child);

        if (node->kind == NODE_OBJECT && map_add(&keys, key, strlen(key), intake))
            sound = intake_fail(
                intake, FLAW_SYNTAX,
                (struct position){child->position.line, child->position.column - child->name_width},
                "the key %s appears twice; remove one", quote(key).text);
        sound = sound && is_sound(intake, child);
    }
    map_free(&keys);
    return sound;
}

static bool on_value(void *context, const struct document *document, struct node *value, struct error *error)
{
    struct taker *taker = context;

    (void)document;
    if (is_sound(&taker->intake, value))
        return taker->take(taker->context, value, error);
    intake_report_failure(&taker->intake);
    return false;
}

bool read_json_values(struct input *raw, json_value_function take, void *context, struct error *error)
{
    static const struct read_options no_options = {0};
    struct taker taker = {.take = take, .context = context};
    const struct document_handler handler = {.context = &taker, .item = on_value};

    taker.intake = (struct intake){.options = &no_options,
                                   .handler = &handler,
                                   .error = error,
                                   .document = {.name = input_name(raw), .format = FORMAT_JSON},
                                   .is_plain = true};
    return intake_read(&taker.intake, raw, read_json);
}
