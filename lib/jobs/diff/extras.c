#include "jobs/diff/extras.h"

#include "base/hash.h"
#include "base/text.h"
#include "package/markup.h"

/* OPC has sixteen; the rest of a faulty part is passed over. */
enum { MOST_PROPERTIES = 64 };

struct properties {
    struct {
        const char *name;
        const char *texts[AGE_COUNT];
    } items[MOST_PROPERTIES];
    size_t count;
    enum age age; /* that is being read */
    struct arena arena;
};

static void keep_property(void *context, const struct markup_element *element, const char *text)
{
    struct properties *properties = context;
    size_t length = strlen(text);
    size_t i = 0;

    text = text_trim(text, &length);
    while (i < properties->count && !text_equals(properties->items[i].name, element->name))
        i++;
    if (element->depth != 1 || !length || i == MOST_PROPERTIES)
        return;
    if (i == properties->count)
        properties->items[properties->count++].name = arena_keep(&properties->arena, element->name);
    if (!properties->items[i].texts[properties->age])
        properties->items[i].texts[properties->age] = arena_copy(&properties->arena, text, length);
}

static bool is_same_property(const char *name, const char *const texts[AGE_COUNT])
{
    struct buffer keys[AGE_COUNT] = {{0}, {0}};
    bool is_same =
        text_equals(name, "created") || text_equals(name, "modified") || text_equals(name, "lastPrinted");

    age_foreach (age)
        is_same = is_same && texts[age] &&
                  xsd_add_value_key(&keys[age], XSD_DATE_TIME, texts[age], strlen(texts[age]));
    is_same = is_same && keys[OLD].length == keys[NEW].length &&
              same_bytes(buffer_text(&keys[OLD]), buffer_text(&keys[NEW]), keys[OLD].length);
    age_foreach (age)
        buffer_free(&keys[age]);
    return is_same || text_equals(texts[OLD], texts[NEW]);
}

static struct part *properties_part(const struct side *side)
{
    return side->source.aasx ? side->source.aasx->core_properties : NULL;
}

static void report_states(struct report *report, const char *path, struct state old, struct state new)
{
    report_change(
        report,
        &(struct change){.kind = change_between(old.text, new.text), .states = {old, new}, .suffix = path});
}

static struct state state_of_part(struct side *side, struct part *part)
{
    return part ? (struct state){.text = part->name, .file = files_of_part(&side->files, part)}
                : (struct state){0};
}

static void compare_parts(struct report *report, const char *path, struct part *old, struct part *new)
{
    const struct state states[] = {state_of_part(&report->sides[OLD], old),
                                   state_of_part(&report->sides[NEW], new)};

    if ((old ? states[OLD].file->digest : 0) != (new ? states[NEW].file->digest : 0) &&
        !report->sides[OLD].files.has_failed && !report->sides[NEW].files.has_failed)
        report_states(report, path, states[OLD], states[NEW]);
}

/* A part that is not well-formed is compared by its bytes. */
static void compare_properties(struct report *report)
{
    struct properties properties = {0};
    bool are_read = true;

    age_foreach (age) {
        struct part *part = properties_part(&report->sides[age]);
        struct error error;
        unsigned line = 0;

        properties.age = age;
        are_read &= !part || markup_read(part, &(struct markup_handler){NULL, keep_property, &properties},
                                         &line, &error);
    }
    if (!are_read)
        compare_parts(report, "#coreProperties", properties_part(&report->sides[OLD]),
                      properties_part(&report->sides[NEW]));
    for (size_t i = 0; are_read && i < properties.count; i++) {
        const char *const *texts = properties.items[i].texts;

        if (!is_same_property(properties.items[i].name, texts))
            report_states(report,
                          arena_printf(&properties.arena, "#coreProperties.%s", properties.items[i].name),
                          (struct state){.text = texts[OLD]}, (struct state){.text = texts[NEW]});
    }
    arena_free(&properties.arena);
}

static size_t part_count(const struct side *side)
{
    return side->source.aasx ? side->source.aasx->package->part_count : 0;
}

static struct part *part_at(const struct side *side, uint32_t position)
{
    return position == SINGLE || !side->source.aasx ? NULL : &side->source.aasx->package->parts[position];
}

static bool is_file(const struct part *part)
{
    return part && (part->role == ROLE_ATTACHMENT || part->role == ROLE_ORPHAN || part->role == ROLE_OTHER ||
                    part->role == ROLE_THUMBNAIL);
}

struct loose_parts {
    struct report *report;
    struct pairing pairing; /* only those to be reported have a key */
};

static void visit_parts(void *context, uint32_t old, uint32_t new, bool has_moved)
{
    const struct loose_parts *loose = context;
    struct part *old_part = part_at(&loose->report->sides[OLD], old);
    struct part *new_part = part_at(&loose->report->sides[NEW], new);

    (void)has_moved;
    if (new_part && loose->pairing.key[NEW][new])
        compare_parts(loose->report, new_part->name, old_part, new_part);
    else if (old_part && loose->pairing.key[OLD][old])
        compare_parts(loose->report, old_part->name, old_part, NULL);
}

/* Such a part counts where the other package has its content under no name. */
static void compare_loose_parts(struct report *report)
{
    struct side *sides = report->sides;
    struct loose_parts loose = {report, pairing_new(part_count(&sides[OLD]), part_count(&sides[NEW]))};
    struct hash_map holders = {0}; /* a bit for each side that has the content */

    age_foreach (age)
        for (uint32_t i = 0; i < loose.pairing.count[age]; i++)
            if (is_file(part_at(&sides[age], i)))
                *hash_map_at(&holders, files_of_part(&sides[age].files, part_at(&sides[age], i))->digest) |=
                    1U << age;
    age_foreach (age)
        for (uint32_t i = 0; i < loose.pairing.count[age]; i++) {
            struct part *part = part_at(&sides[age], i);

            if (!is_file(part) || part == sides[age].source.aasx->thumbnail)
                continue;

            const struct file_content *content = files_of_part(&sides[age].files, part);

            if (!content->is_named && hash_map_get(&holders, content->digest) == 1U << age)
                loose.pairing.key[age][i] = hash_ignoring_case(0, part->path, strlen(part->path));
        }
    pair_equal_keys(&loose.pairing);
    pairing_walk(&loose.pairing, visit_parts, &loose);
    pairing_free(&loose.pairing);
    hash_map_free(&holders);
}

void compare_extras(struct report *report)
{
    struct side *sides = report->sides;
    struct part *thumbnails[AGE_COUNT];

    age_foreach (age)
        thumbnails[age] = sides[age].source.aasx ? sides[age].source.aasx->thumbnail : NULL;
    /* Where the shells name them, they have been compared there. */
    if (thumbnails[OLD] != sides[OLD].default_thumbnail || thumbnails[NEW] != sides[NEW].default_thumbnail)
        compare_parts(report, "#thumbnail", thumbnails[OLD], thumbnails[NEW]);
    if (!report->options->values_only)
        compare_properties(report);
    compare_loose_parts(report);
    age_foreach (age)
        if (sides[age].files.has_failed) {
            sides[age].has_failed = true;
            sides[age].error = sides[age].files.error;
        }
}
