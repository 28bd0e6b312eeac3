/* Each part of a package by itself: its name, its type and its bytes. */
#include "check/package/context.h"

#include "base/escape.h"
#include "base/text.h"
#include "package/media.h"
#include "package/name.h"
#include "package/properties.h"

#include <stdlib.h>

static const struct position nowhere;

static const struct part *part_above(const struct part *part)
{
    char *key = part_key(part->path);
    const struct part *above = NULL;

    for (const char *slash = key; !above && (slash = strchr(slash, '/')); slash++)
        above = map_get(&part->package->by_key, key, (size_t)(slash - key));
    free(key);
    return above;
}

static void check_portability(struct package_check *check, const struct part *part)
{
    char *portable = part_name_portable(part->name);

    if (!text_equals_ignoring_case(portable, part->name))
        package_report(check, RULE_AWKWARD_NAME, part, nowhere,
                       "the name is legal, but some readers fail on it; %s is safe", quote(portable).text);
    free(portable);
}

static void check_name(struct package_check *check, const struct part *part)
{
    const char *hazard = part->is_link ? "is that of a symbolic link" : part_name_hazard(part->name);
    const char *fault = part->role == ROLE_CONTENT_TYPES ? NULL : part_name_fault(part->name);
    const struct part *above = part_above(part);

    if (hazard)
        package_report(check, RULE_UNSAFE_PART_NAME, part, nowhere, "the name %s", hazard);
    else if (fault)
        package_report(check, RULE_PART_NAME, part, nowhere, "the name %s", fault);
    else if (part->role != ROLE_CONTENT_TYPES && part->role != ROLE_RELATIONSHIPS)
        check_portability(check, part);
    if (part->twin)
        package_report(check, RULE_DUPLICATE_PART, part, nowhere,
                       text_equals(part->twin->name, part->name)
                           ? "the archive has %s twice"
                           : "the name differs from %s only by case or encoding; rename one",
                       quote(part->twin->name).text);
    if (above)
        package_report(check, RULE_DUPLICATE_PART, part, nowhere, "its folder %s is a part too; rename one",
                       quote(above->name).text);
}

static void check_type(struct package_check *check, const struct part *part)
{
    const struct part *declarations = part->package->content_types;
    const char *type = part->content_type;
    const char *wanted = aasx_required_type(part->role);

    if (!declarations || declarations->fault || part->role == ROLE_CONTENT_TYPES || part->twin)
        return;
    if (!type)
        package_report(check, RULE_CONTENT_TYPES, part, nowhere,
                       "[Content_Types].xml has neither a Default for its extension nor an Override for it");
    else if (wanted && !text_equals_ignoring_case(type, wanted))
        package_report(check, RULE_CONTENT_TYPE_ENTRY, part, nowhere, "its type is %s, but must be %s",
                       quote(type).text, wanted);
    else if (part == check->aasx->thumbnail && !media_is_image_type(type))
        package_report(check, RULE_CONTENT_TYPE_ENTRY, part, nowhere,
                       "the thumbnail's type %s is not that of an image", quote(type).text);
}

static void check_declarations(struct package_check *check)
{
    const struct package *package = check->aasx->package;
    const struct part *file = package->content_types;

    if (!file)
        package_report(check, RULE_CONTENT_TYPES, NULL, nowhere, "the package has no [Content_Types].xml");
    for (size_t i = 0; i < package->declaration_count; i++) {
        const struct type_declaration *entry = &package->declarations[i];
        const struct position position = {entry->line, entry->column};
        char *tidy = media_type_tidy(entry->type);

        if (!tidy)
            package_report(check, RULE_CONTENT_TYPES, file, position, "%s, given for %s, is not a media type",
                           quote(entry->type).text, quote(entry->subject).text);
        if (entry->repeated)
            package_report(check, RULE_CONTENT_TYPE_ENTRY, file, position, "%s has a type already",
                           quote(entry->subject).text);
        if (entry->is_override && !entry->part)
            package_report(check, RULE_CONTENT_TYPE_ENTRY, file, position,
                           "the Override is for %s, which is not in the package", quote(entry->subject).text);
        free(tidy);
    }
}

static bool is_xml_or_json(const struct part *part)
{
    return part->role == ROLE_MODEL || part->role == ROLE_RELATIONSHIPS || part->role == ROLE_CONTENT_TYPES;
}

/* What the first bytes tell. Byte-order marks are only counted. */
static bool check_start(struct package_check *check, struct part *part, size_t *marks, struct error *error)
{
    struct input *input = part_open(part, error);
    size_t length;
    const char *start = input ? input_peek(input, MEDIA_SNIFF_SIZE, &length, error) : NULL;

    if (start && is_xml_or_json(part) && text_starts_with(start, "\xEF\xBB\xBF"))
        ++*marks;
    if (start && !is_xml_or_json(part) && media_is_encrypted(start, length))
        package_report(check, RULE_ENCRYPTED_PART, part, nowhere, "the part is encrypted (S/MIME or CMS)");
    if (start && part == check->aasx->origin && !aasx_is_origin_text(start, length))
        package_report(check, RULE_ORIGIN_CONTENT, part, nowhere,
                       "the origin part should be empty, but says %s", quote_bytes(start, length).text);
    else if (start && part == check->aasx->origin && strchr(start, '.'))
        package_report(check, RULE_PACKAGE_HABIT, part, nowhere,
                       "the origin part says \"Intentionally empty.\", with a full stop");
    input_close(input);
    return start != NULL;
}

static bool check_markup(struct package_check *check, struct part *part, struct error *error)
{
    if (part->fault)
        package_report(check, part->role == ROLE_CONTENT_TYPES ? RULE_CONTENT_TYPES : RULE_RELATIONSHIPS,
                       part, (struct position){part->fault_line, 1}, "%s", part->fault);
    if (part->role != ROLE_CORE_PROPERTIES)
        return true;

    struct core_properties_fault fault;
    const bool is_xml = core_properties_inspect(part, &fault, error);

    if (!is_xml || *fault.text)
        package_report(check, RULE_CORE_PROPERTIES, part, (struct position){fault.line, 1}, "%s",
                       is_xml ? fault.text : error->message);
    return is_xml || error->status == STATUS_INVALID;
}

static bool check_content(struct package_check *check, struct part *part, size_t *marks, struct error *error)
{
    if (check->reported[part_index(part)])
        return true;
    if (part->compression == COMPRESSION_OTHER && !part->encrypted)
        package_report(check, RULE_ZIP_COMPRESSION, part, nowhere, "it is neither deflated nor stored");
    if (part_verify(part, error))
        return check_start(check, part, marks, error) && check_markup(check, part, error);
    if (part->compression != COMPRESSION_OTHER || part->encrypted)
        package_report(check, part->encrypted ? RULE_ZIP_ENCRYPTION : RULE_PART_UNREADABLE, part, nowhere,
                       "%s", part_error_cause(part, error));
    return error->status == STATUS_INVALID;
}

/* Without a model everything is an orphan, for a reason that has its own finding. */
static bool is_orphan(const struct package_check *check, const struct part *part)
{
    return part->role == ROLE_ORPHAN && !check->named[part_index(part)] && !part->twin &&
           check->structure_is_whole && check->aasx->model_count;
}

bool check_parts(struct package_check *check, struct error *error)
{
    const struct package *package = check->aasx->package;
    size_t marks = 0;

    check_declarations(check);
    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];

        check_name(check, part);
        check_type(check, part);
        if (!check_content(check, part, &marks, error))
            return false;
        if (is_orphan(check, part))
            package_report(check, RULE_ORPHAN_PART, part, nowhere, "no relationship leads to this part");
    }
    if (marks)
        package_report(check, RULE_PACKAGE_HABIT, NULL, nowhere, "%zu part%s with a byte-order mark", marks,
                       marks == 1 ? " starts" : "s start");
    return true;
}
