/* Walks a tree beside the tables: which fields an object has, and what kind of value each holds. */
#include "base/text.h"
#include "check/context.h"
#include "check/remedy.h"
#include "doc/bind.h"

static bool names_concept(const struct node *value)
{
    const struct field_row *row = value->row;

    return row && row->versions & V3_X &&
           (row->field == FIELD_SEMANTIC_ID || row->field == FIELD_SUPPLEMENTAL_SEMANTIC_IDS ||
            row->field == FIELD_SEMANTIC_ID_LIST_ELEMENT || row->field == FIELD_VALUE_ID ||
            row->field == FIELD_UNIT_ID);
}

static const char *remedy_for_kind(const struct node *value, enum node_kind expected, version_set versions)
{
    const enum model_class class = value->row ? value->row->class : CLASS_NONE;

    if (value->kind == NODE_NULL)
        return may_be_left_out(value, versions) ? "; leave it out" : "; fill it";
    if (expected == NODE_ARRAY && class_is_a(class, CLASS_ABSTRACT_LANG_STRING) &&
        !node_field(value, FIELD_LANGUAGE))
        return "; write [{\"language\": \"en\", \"text\": \"...\"}]";
    if (expected == NODE_OBJECT && value->kind == NODE_STRING && names_concept(value))
        return "; write {\"type\": \"ExternalReference\", \"keys\": [{\"type\": \"GlobalReference\", "
               "\"value\": \"...\"}]}";
    if (expected == NODE_ARRAY && value->kind == NODE_OBJECT && value->length)
        return "; put it in [ ]";
    if (expected == NODE_STRING && value->kind > NODE_STRING && lacks_only_quotes(value, versions))
        return "; put it in quotes";
    if (expected == NODE_BOOLEAN && (node_says(value, "true") || node_says(value, "false")))
        return "; remove the quotes";
    return "";
}

RARELY static void report_kind(struct checker *checker, const struct node *value, enum node_kind expected)
{
    const bool is_container = value->kind <= NODE_ARRAY;

    if (checker->versions & V1_AND_2 && older_takes_kind(checker, value))
        return;
    if (checker->format == FORMAT_XML && is_container)
        report(checker, RULE_WRONG_TYPE, value, "%s takes text, not elements", where(value).text);
    else if (checker->format == FORMAT_XML)
        report(checker, RULE_WRONG_TYPE, value, "%s takes %s, not the text %s", where(value).text,
               expected == NODE_BOOLEAN ? "true or false" : "elements", quoted(value).text);
    else
        report(checker, RULE_WRONG_TYPE, value, "%s must be %s, not %s%s%.100s%s", where(value).text,
               node_kind_name(&(struct node){.kind = (uint8_t)expected}),
               value->kind == NODE_STRING   ? "the string "
               : value->kind == NODE_NUMBER ? "the number "
                                            : "",
               is_container ? node_kind_name(value) : "",
               is_container                 ? ""
               : value->kind == NODE_STRING ? quoted(value).text
                                            : value->text,
               remedy_for_kind(value, expected, checker->versions));
}

static ALWAYS_INLINE void check_by_type(struct checker *checker, const struct node *value,
                                        const struct field_row *row)
{
    if (row->type == TYPE_OBJECT)
        check_object(checker, value, row->class);
    else if (value->kind == NODE_STRING && row->type != TYPE_BOOLEAN)
        check_string(checker, value, row);
    else if (row->type == TYPE_BOOLEAN ? value->kind != NODE_BOOLEAN
                                       : row->type != TYPE_ANY_SCALAR || value->kind <= NODE_ARRAY)
        report_kind(checker, value, row->type == TYPE_BOOLEAN ? NODE_BOOLEAN : NODE_STRING);
}

void check_value(struct checker *checker, const struct node *value, const struct field_row *row)
{
    check_by_type(checker, value, row);
}

static unsigned flag_for_format(const struct checker *checker, unsigned in_json, unsigned in_xml)
{
    return checker->format == FORMAT_JSON ? in_json : in_xml;
}

RARELY static void report_empty_list(struct checker *checker, const struct node *list)
{
    const struct node *owner = list->parent;

    if (may_be_left_out(list, checker->versions))
        report(checker, RULE_EMPTY_LIST, list, "%s is an empty list; leave it out", where(list).text);
    else if (list->row->required && may_be_left_out(owner, checker->versions))
        report(checker, RULE_EMPTY_LIST, list, "%s is an empty list; fill it, or leave out %s",
               where(list).text, where(owner).text);
    else
        report(checker, RULE_EMPTY_LIST, list, "%s is an empty list, but needs at least one item",
               where(list).text);
}

static ALWAYS_INLINE void check_member(struct checker *checker, const struct node *member,
                                       const struct field_row *row)
{
    if (!(row->flags & ROW_LIST))
        check_by_type(checker, member, row);
    else if (member->kind != NODE_ARRAY)
        report_kind(checker, member, NODE_ARRAY);
    else if (!member->length && !(row->flags & flag_for_format(checker, ROW_EMPTY_IN_JSON, ROW_EMPTY_IN_XML)))
        report_empty_list(checker, member);
    else
        node_foreach (item, member)
            check_by_type(checker, item, row);
}

/* The row that an unknown member was probably meant to be. */
static const struct field_row *intended_row(const struct checker *checker, const struct layout *layout,
                                            const struct node *member)
{
    struct suggestion suggestion = {.word = node_name(member)};
    const struct field_row *intended = NULL;

    for (const struct field_row *row = layout->rows; row < layout->rows + layout->row_count; row++) {
        const char *name = field_name(checker->format == FORMAT_XML ? row->xml_name : row->field);

        const bool is_there = row->versions & checker->versions &&
                              !(row->flags & flag_for_format(checker, ROW_NOT_IN_JSON, ROW_NOT_IN_XML));

        if (row->field == member->field || (is_there && !node_field(member->parent, row->field)))
            suggestion_offer(&suggestion, name);
        if (suggestion.best == name)
            intended = row;
    }
    return intended;
}

static const struct field_row *mistaken_row(const struct checker *checker, const struct node *member)
{
    const struct field_row *row =
        layout_row_mistaken(&checker->schema->layouts[member->parent->class], (enum field)member->field);

    return row && !node_field(member->parent, row->field) ? row : NULL;
}

/* Returns whether it is an error. */
static bool report_unknown(struct checker *checker, const struct node *member,
                           const struct field_row *intended)
{
    const char *class = class_told(member->parent);

    if (checker->versions & V1_AND_2 && older_takes_member(checker, member, intended))
        return false;
    if (!intended)
        intended = mistaken_row(checker, member);
    if (intended && intended->field != member->field && !kind_suits_row(member, intended))
        report_key(checker, RULE_UNKNOWN_FIELD, ALL_VERSIONS, member,
                   "%s has no field %s; did you mean \"%s\", which is %s?", class,
                   quote(node_name(member)).text, field_name(intended->field),
                   node_kind_name(&(struct node){.kind = (uint8_t)kind_of_row(intended)}));
    else if (intended && intended->field != member->field)
        report_key(checker, RULE_UNKNOWN_FIELD, ALL_VERSIONS, member,
                   "%s has no field %s; did you mean \"%s\"?", class, quote(node_name(member)).text,
                   field_name(intended->field));
    else
        report_key(checker, RULE_UNKNOWN_FIELD, ALL_VERSIONS, member, "%s has no field %s; remove it", class,
                   quote(node_name(member)).text);
    return true;
}

/* Returns the bit of the row that it was meant to be, or 0. */
RARELY static uint32_t check_stranger(struct checker *checker, const struct layout *layout,
                                      const struct node *member)
{
    const struct field_row *intended = intended_row(checker, layout, member);
    const bool is_error = member->flags & NODE_REPORTED || report_unknown(checker, member, intended);

    /* Only an error may stand in for those that the lack of the intended field would give. */
    if (intended && is_error && !findings_ignore(checker->findings, RULE_UNKNOWN_FIELD))
        return intended->bit;
    return 0;
}

RARELY static void check_member_of_some_versions(struct checker *checker, const struct node *member,
                                                 const struct field_row *row)
{
    const version_set versions = checker->versions;

    report_key(checker, RULE_UNKNOWN_FIELD, ~row->versions, member, "%s exists only in metamodel %s",
               where(member).text, version_names(row->versions).text);
    checker->versions &= row->versions;
    if (checker->versions)
        check_member(checker, member, row);
    checker->versions = versions;
}

RARELY static void report_missing(struct checker *checker, const struct node *object,
                                  const struct layout *layout, uint32_t missing)
{
    for (; missing; missing &= missing - 1) {
        const struct field_row *row = &layout->rows[__builtin_ctz(missing)];
        const unsigned excuses = flag_for_format(checker, ROW_OPTIONAL_IN_JSON | ROW_NOT_IN_JSON,
                                                 ROW_OPTIONAL_IN_XML | ROW_NOT_IN_XML);

        if (row->flags & excuses)
            continue;
        if (row->field == FIELD_MODEL_TYPE && !node_class_is_sure(object))
            report_under(checker, RULE_MODEL_TYPE, row->required, object,
                         "modelType is missing, and the other fields do not tell the class");
        else if (row->field == FIELD_MODEL_TYPE)
            report_under(checker, RULE_MODEL_TYPE, row->required, object, "modelType is missing; %s \"%s\"",
                         object->flags & NODE_GUESSED ? "the other fields suggest" : "set it to",
                         class_name((enum model_class)object->class));
        else if (!(object->flags & (NODE_GUESSED | NODE_REPORTED)))
            report_under(checker, RULE_MISSING_FIELD, row->required, object,
                         "%s lacks the required field \"%s\"", where(object).text,
                         field_name(checker->format == FORMAT_XML ? row->xml_name : row->field));
    }
}

RARELY static void report_class(struct checker *checker, const struct node *object,
                                const struct layout *layout, enum model_class place)
{
    const struct node *type = object->flags & NODE_GUESSED ? node_model_type(object) : NULL;
    const char *fitting = class_name((enum model_class)object->class);

    if (type && schema_has_class(checker->schema, class_named(type->text, type->length)))
        report(checker, RULE_MODEL_TYPE, type, "modelType is %s, but this place is for %s%s",
               quoted(type).text, class_has_kinds(place) ? "a kind of " : "the class ", class_name(place));
    else if (type && !node_class_is_sure(object))
        report(checker, RULE_MODEL_TYPE, type, "%s is no modelType that can stand here; name %s%s",
               quoted(type).text, class_has_kinds(place) ? "a kind of " : "the class ", class_name(place));
    else if (type)
        report(checker, RULE_MODEL_TYPE, type, "%s is no modelType that can stand here; did you mean \"%s\"?",
               quoted(type).text, fitting);
    else if (checker->versions & ~layout->table->versions)
        report_under(checker, RULE_MODEL_TYPE, ~layout->table->versions, object,
                     "%s exists only in metamodel %s", fitting, version_names(layout->table->versions).text);
}

RARELY static void report_repeated_key(struct checker *checker, const struct node *member)
{
    report_key(checker, RULE_REPEATED_FIELD, ALL_VERSIONS, member,
               "the key \"%s\" appears twice in %s; keep one", node_name(member), where(member->parent).text);
}

static ALWAYS_INLINE void check_members(struct checker *checker, const struct node *object,
                                        const struct layout *layout)
{
    const unsigned absent_here = flag_for_format(checker, ROW_NOT_IN_JSON, 0);
    uint32_t present = 0;
    uint32_t misspelt = 0;

    for (const struct node *member = object->first; member; member = member->next) {
        const struct field_row *row = member->row;

        if (!row || row->flags & absent_here) {
            misspelt |= check_stranger(checker, layout, member);
            continue;
        }

        if (present & row->bit)
            report_repeated_key(checker, member);
        present |= row->bit;
        if (checker->versions & ~row->versions)
            check_member_of_some_versions(checker, member, row);
        else
            check_member(checker, member, row);
    }
    if (layout->required_rows & ~(present | misspelt))
        report_missing(checker, object, layout, layout->required_rows & ~(present | misspelt));
    check_constraints(checker, object, present, misspelt);
}

void check_object(struct checker *checker, const struct node *object, enum model_class place)
{
    const struct layout *layout = &checker->schema->layouts[object->class];
    const version_set versions = checker->versions;

    if (!layout->table) {
        if (object->kind != NODE_OBJECT && !(object->flags & NODE_REPORTED))
            report_kind(checker, object, NODE_OBJECT);
        return;
    }
    if (object->flags & NODE_GUESSED || versions & ~layout->table->versions)
        report_class(checker, object, layout, place);
    checker->versions &= layout->table->versions;
    if (checker->versions)
        check_members(checker, object, layout);
    checker->versions = versions;
}
