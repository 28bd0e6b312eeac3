#include "model/schema.h"

#include "base/memory.h"
#include "model/tables.h"

#include <assert.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static const struct class_table *const table_lists[] = {tables_of_version_3, tables_of_versions_1_and_2,
                                                        tables_of_security, tables_of_release_candidates};
static const version_set generations[] = {V1_0, V2_0, V3_RC01, V3_RC02, V3_X};

/* The versions whose tables make up the schema. */
static version_set sources_of(const struct schema *schema)
{
    return schema->versions | (schema->versions == V3_RC01 ? V2_0 : schema->versions == V3_RC02 ? V3_0 : 0);
}

static enum xml_space space_in(const struct schema *schema, enum xml_space space)
{
    return version_namespace(oldest_version(schema->versions), space) ? space : SPACE_AAS;
}

static void add_row(const struct schema *schema, struct layout *layout, const struct field_row *source,
                    version_set versions)
{
    if (source->versions)
        versions &= source->versions;
    if (!versions)
        return;
    if (!layout->by_json_name[source->field]) {
        assert(layout->row_count < MOST_ROWS);
        layout->by_json_name[source->field] = (uint8_t)++layout->row_count;
    }

    const uint8_t position = layout->by_json_name[source->field];
    struct field_row *row = &layout->rows[position - 1];

    *row = *source;
    row->bit = 1U << (position - 1);
    row->versions = schema->versions & RELEASE_CANDIDATES ? schema->versions : versions;
    row->required &= row->versions;
    row->space = space_in(schema, row->space);
    row->item_space = space_in(schema, row->item_space);
    if (row->xml_name == FIELD_UNKNOWN)
        row->xml_name = row->field;
    if (row->required)
        layout->required_rows |= row->bit;
    if (!(row->flags & (ROW_NOT_IN_XML | ROW_NOT_IN_JSON)))
        layout->by_xml_name[row->xml_name] = position;
}

static void add_rows(const struct schema *schema, struct layout *layout, const struct class_table *table)
{
    if (table->xml_name)
        layout->xml_name = table->xml_name;
    for (size_t i = 0; i < MOST_ROW_GROUPS && table->groups[i]; i++)
        for (const struct field_row *row = table->groups[i]; row->field != FIELD_UNKNOWN; row++)
            add_row(schema, layout, row,
                    sources_of(schema) &
                        (table->versions & RELEASE_CANDIDATES ? ALL_VERSIONS : table->versions));
}

static void add_table(struct schema *schema, const struct class_table *table)
{
    bool amends = false;

    for (enum model_class kind = CLASS_NONE; table->versions & RELEASE_CANDIDATES && kind < CLASS_COUNT;
         kind++) {
        if (schema_has_class(schema, kind) && class_is_a(kind, table->class)) {
            add_rows(schema, &schema->layouts[kind], table);
            amends = true;
        }
    }
    if (!amends) {
        schema->layouts[table->class].table = table;
        add_rows(schema, &schema->layouts[table->class], table);
    }
}

static struct schema *build(version_set versions)
{
    struct schema *schema = xcalloc(1, sizeof *schema);

    schema->versions = versions;
    for (size_t i = 0; i < COUNT_OF(table_lists); i++)
        for (const struct class_table *table = table_lists[i]; table->versions; table++)
            if (table->versions & sources_of(schema))
                add_table(schema, table);
    for (size_t i = 0; i < CLASS_COUNT; i++)
        if (schema->layouts[i].xml_name)
            schema->xml_initials[i] = schema->layouts[i].xml_name[0];
    return schema;
}

const struct schema *schema_for(version_set versions)
{
    static struct schema *_Atomic built[COUNT_OF(generations)];
    size_t generation = 0;

    while (generation < COUNT_OF(generations) - 1 && !(generations[generation] & versions))
        generation++;

    struct schema *schema = atomic_load(&built[generation]);

    if (schema)
        return schema;

    struct schema *fresh = build(generations[generation]);

    if (atomic_compare_exchange_strong(&built[generation], &schema, fresh))
        return fresh;
    free(fresh); /* another thread was first */
    return schema;
}

const struct field_row *layout_row_mistaken(const struct layout *layout, enum field written)
{
    static const struct {
        enum field written, meant;
    } slips[] = {
        {FIELD_MIME_TYPE, FIELD_CONTENT_TYPE},  {FIELD_CONTENT_TYPE, FIELD_MIME_TYPE},
        {FIELD_SUBMODEL_ELEMENTS, FIELD_VALUE}, {FIELD_SUBMODEL_ELEMENTS, FIELD_STATEMENTS},
        {FIELD_VALUE, FIELD_SUBMODEL_ELEMENTS}, {FIELD_VALUE, FIELD_STATEMENTS},
    };

    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        const struct field_row *row = slips[i].written == written ? layout_row(layout, slips[i].meant) : NULL;

        if (row &&
            (row->type != TYPE_OBJECT ? row->type == TYPE_MEDIA_TYPE : row->class == CLASS_SUBMODEL_ELEMENT))
            return row;
    }
    return NULL;
}

enum model_class schema_class_of_element(const struct schema *schema, const char *xml_name)
{
    const char *initial = schema->xml_initials;

    while (*xml_name &&
           (initial = memchr(initial, *xml_name, (size_t)(schema->xml_initials + CLASS_COUNT - initial)))) {
        const enum model_class class = (enum model_class)(initial++ - schema->xml_initials);

        if (strcmp(schema->layouts[class].xml_name, xml_name) == 0)
            return class;
    }
    return CLASS_NONE;
}

const struct field_row *schema_list_of(const struct schema *schema, enum model_class class)
{
    const struct layout *environment = &schema->layouts[CLASS_ENVIRONMENT];

    for (size_t i = 0; i < environment->row_count; i++)
        if (environment->rows[i].class == class)
            return &environment->rows[i];
    return NULL;
}
