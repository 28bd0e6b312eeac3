/* Recorded transport orders against the sequence that the logistics extension allows. In hexadecimal ids:
       drive = 3 (E F 3 | 4 6 3)* 4 5 7
       order = (1|2) drive 8 9 (drive A B)* drive C D */
#include "plant/mtp/mtp.h"

#include "base/encoding.h"
#include "base/escape.h"
#include "base/text.h"
#include "plant/mtp/logistics.h"

#include <jansson.h>
#include <stdio.h>

#define SEPARATORS " \t,;\""

enum { ORDERS_LIMIT = 1000 * 1000 * 1000, LONGEST_WORD = 64 };
enum { START = 0, AWAITED = 5, ARRIVED = 7, LOADED = 9, UNLOADING = 0xC, UNLOADED = 0xD };

struct order {
    unsigned last; /* the id of its procedure */
    bool loaded;
};

/* One service in a record of `i40-mtp status --watch`. */
struct track {
    struct order order;
    bool is_passed_over; /* until the next order: it has had its finding, or is no transport order */
    struct position position;
    struct track *next;
};

struct record {
    struct scoped_map by_service;
    struct track *tracks;
    bool has_order;
};

/* The ids that may follow, as hexadecimal digits. */
static const char *successors(const struct order *order)
{
    static const char *const after[TRANSPORT_PROCEDURE_COUNT + 1] = {
        [START] = "12", [1] = "3",  [2] = "3",   [3] = "4E",  [4] = "56",  [5] = "7",
        [6] = "3",      [7] = "8",  [8] = "9",   [9] = "3",   [0xA] = "B", [0xB] = "3",
        [0xC] = "D",    [0xD] = "", [0xE] = "F", [0xF] = "3",
    };

    return order->last == ARRIVED && order->loaded ? "AC" : after[order->last];
}

static bool may_follow(const struct order *order, unsigned id)
{
    return strchr(successors(order), "0123456789ABCDEF"[id]) != NULL;
}

static void report(struct findings *findings, enum rule rule, struct position position,
                   const struct order *order, const char *what)
{
    const struct finding place = findings_place(findings, NULL, position, "");
    struct buffer expected = {0};

    for (const char *digit = successors(order); *digit; digit++)
        buffer_printf(&expected, "%s%s (%c)", expected.length ? " or " : "",
                      transport_procedure_name((unsigned)hex_digit_value(*digit)), *digit);
    findings_add_at(findings, rule, &place, "%s; %s%s comes %s", what, order->last ? "after " : "first",
                    order->last ? transport_procedure_name(order->last) : "",
                    expected.length ? expected.data : "the next order, on a line of its own");
    buffer_free(&expected);
}

/* False where the rest of the order cannot be judged. */
static bool take_step(struct order *order, const char *text, size_t length, struct position position,
                      struct findings *findings)
{
    char word[LONGEST_WORD];
    char what[sizeof(struct quoted) + LONGEST_WORD];

    snprintf(word, sizeof word, "%.*s", (int)(length < sizeof word ? length : sizeof word - 1), text);

    const unsigned id = transport_procedure_named(word) ? transport_procedure_named(word)
                                                        : transport_procedure_numbered(word);

    if (order->last == AWAITED && order->loaded && id == UNLOADING) {
        report(findings, RULE_MTP_ORDER_ARRIVAL, position, order, "it unloads without having arrived");
    } else if (!id || !may_follow(order, id)) {
        snprintf(what, sizeof what, "%s is %s", quote_bytes(text, length).text,
                 id ? "out of sequence" : "no transport procedure");
        report(findings, RULE_MTP_ORDER_SEQUENCE, position, order, what);
        return false;
    }
    order->last = id;
    order->loaded |= id == LOADED;
    return true;
}

static void end_order(const struct order *order, struct position position, struct findings *findings)
{
    if (order->last != START && order->last != UNLOADED)
        report(findings, RULE_MTP_ORDER_UNFINISHED, position, order, "the order ends here");
}

static void check_line(const char *line, uint32_t number, struct findings *findings)
{
    struct order order = {START, false};
    struct position position = {number, 1};

    for (const char *word = line + strspn(line, SEPARATORS); *word && *word != '#';) {
        const size_t length = strcspn(word, SEPARATORS);

        /* All that stands before it has been understood, so it is ASCII. */
        position.column = (uint32_t)(word - line) + 1;
        if (!take_step(&order, word, length, position, findings))
            return;
        word += length + strspn(word + length, SEPARATORS);
    }
    end_order(&order, position, findings);
}

static struct track *track_of(struct record *record, const char *service)
{
    struct track *track = scoped_get(&record->by_service, NULL, 0, service);

    if (!track) {
        track = arena_allocate(&record->by_service.keys, sizeof *track);
        *track = (struct track){.next = record->tracks};
        record->tracks = track;
        scoped_add(&record->by_service, NULL, 0, service, track);
    }
    return track;
}

static void end_track(struct track *track, struct findings *findings)
{
    if (!track->is_passed_over)
        end_order(&track->order, track->position, findings);
    *track = (struct track){.next = track->next};
}

/* The same procedure is shown again with each change of state. */
static void take_procedure(struct record *record, struct track *track, const char *name, uint32_t line,
                           struct findings *findings)
{
    const unsigned id = transport_procedure_named(name);

    if (id && id == track->order.last)
        return;
    if (track->order.last == UNLOADED)
        end_track(track, findings);
    if (track->is_passed_over || (!id && track->order.last == START))
        return;
    record->has_order = true;
    track->position = (struct position){line, 1};
    track->is_passed_over = !take_step(&track->order, name, strlen(name), track->position, findings);
}

static bool check_status(struct record *record, const char *line, uint32_t number, struct findings *findings)
{
    json_t *status = json_loads(line, 0, NULL);
    const char *service = json_string_value(json_object_get(status, "service"));
    const char *state = json_string_value(json_object_get(status, "state"));
    const char *procedure = json_string_value(json_object_get(status, "procedure"));
    const bool is_status = service && (state || json_object_get(status, "error"));

    if (is_status && (text_equals(state, "IDLE") || text_equals(state, "RESETTING")))
        end_track(track_of(record, service), findings);
    else if (is_status && procedure)
        take_procedure(record, track_of(record, service), procedure, number, findings);
    json_decref(status);
    return is_status;
}

bool mtp_check_orders(struct input *input, struct findings *findings, struct error *error)
{
    struct input *decoded = input_as_utf8(input, error);
    struct buffer text = {0};
    bool done = decoded && input_read_all(decoded, ORDERS_LIMIT, &text, error);
    struct record record = {0};
    bool is_record = false;
    uint32_t number = 1;

    if (done && strlen(buffer_text(&text)) < text.length)
        done = error_set(error, STATUS_INVALID, "%s is not text; it should list one order a line",
                         input_name(input));
    for (char *line = done ? text.data : NULL; line && done; number++) {
        char *end = strpbrk(line, "\r\n");
        char *next = end ? end + (text_starts_with(end, "\r\n") ? 2 : 1) : NULL;

        if (end)
            *end = '\0';
        is_record |= *line == '{';
        if (*line != '{')
            check_line(line, number, findings);
        else if (!check_status(&record, line, number, findings))
            done = error_set(error, STATUS_INVALID, "%s:%u: this is no line of i40-mtp status --watch",
                             input_name(input), (unsigned)number);
        line = next;
    }
    for (struct track *track = record.tracks; track; track = track->next)
        end_track(track, findings);
    if (done && is_record && !record.has_order)
        done = error_set(error, STATUS_INVALID,
                         "%s records no transport order: no service runs a procedure such as PushRequested",
                         input_name(input));
    findings_sort(findings);
    scoped_free(&record.by_service);
    buffer_free(&text);
    input_close(decoded);
    return done;
}
