/* The metamodel as tables. Readers, writers and the structural checks all follow them.

   A row in tables_*.c gives a field's name, type, cardinality, XML spelling and versions. A release
   candidate is a list of amendments to the tables of 2.0 or 3.0, good for reading only. The official schemas
   are not shipped; tests use them as oracles. */
#ifndef MODEL_SCHEMA_H
#define MODEL_SCHEMA_H

#include "base/compiler.h"
#include "model/field.h"
#include "model/type.h"

enum row_flag {
    ROW_LIST = 1 << 0, /* of at least one item, but for the next two flags */
    ROW_EMPTY_IN_JSON = 1 << 1,
    ROW_EMPTY_IN_XML = 1 << 2,
    ROW_OPTIONAL_IN_JSON = 1 << 3, /* required only in the other format */
    ROW_OPTIONAL_IN_XML = 1 << 4,
    ROW_NOT_IN_JSON = 1 << 5, /* a name that JSON writers use in spite of the schema */
    ROW_NOT_IN_XML = 1 << 6,
    ROW_XML_REPEATED = 1 << 7, /* a list without a wrapper: the element itself repeats */
    ROW_XML_ATTRIBUTE = 1 << 8,
    ROW_XML_CONTENT = 1 << 9,  /* the text of the object's own element */
    ROW_XML_SINGLE = 1 << 10,  /* a list of which XML has room for one item */
    ROW_XML_GROUPED = 1 << 11, /* the items stand in a second wrapper, which has the field's JSON name */
    ROW_XML_PROPERTY =
        1 << 12, /* XML has a Property in place of the reference to one; both are kept as they are */
    ROW_XML_NAME_ONLY = 1 << 13, /* a reference of which XML has only the last key's value */
    ROW_JSON_NESTED = 1 << 14,   /* a text that JSON wraps as {"dataObjectType": {"name": ...}} */
    ROW_MAY_BE_EMPTY = ROW_LIST | ROW_EMPTY_IN_JSON | ROW_EMPTY_IN_XML,
};

/* One field of a class. Rows stand in the order of XML. */
struct field_row {
    enum field field; /* its name in JSON */
    enum field_type type;
    enum model_class class; /* of the objects that it holds; an abstract one stands for its kinds */
    unsigned flags;
    version_set required;
    version_set versions; /* that have it; 0 is all that have the class */

    enum field xml_name;  /* where it differs */
    enum xml_space space; /* of its element */
    enum xml_space item_space;
    version_set any_order; /* in which its element may stand anywhere among its siblings */
    const char *xml_item;  /* the element around each item, where that is not the one of the item's class */

    uint32_t bit; /* stands for the row in a set of the rows of its layout */
};

enum { MOST_ROWS = 28, MOST_ROW_GROUPS = 8 };

/* One class in some versions. A class without a table there is abstract, or absent. A table for
   a class that has one already amends it, and its kinds: each row replaces that of its field, or is added. */
struct class_table {
    enum model_class class;
    version_set versions;
    const char *xml_name;
    const struct field_row *groups[MOST_ROW_GROUPS]; /* inherited rows first; each ends in an empty row */
    enum xml_space inner_space;                      /* if set, of everything inside its element */
};

/* A class table with its groups joined, and indexed by name. */
struct layout {
    const struct class_table *table; /* NULL for a class that has none */
    const char *xml_name;            /* NULL where no element is named after the class */
    size_t row_count;
    struct field_row rows[MOST_ROWS];  /* with `versions`, `xml_name` and `bit` filled in */
    uint32_t required_rows;            /* a bit for each row that some version requires */
    uint8_t by_json_name[FIELD_COUNT]; /* the row's position plus one, or 0 */
    uint8_t by_xml_name[FIELD_COUNT];
};

/* The layouts of versions that are close enough to be read in one pass: all of 3.x, or one older version. */
struct schema {
    version_set versions;
    struct layout layouts[CLASS_COUNT];
    char xml_initials[CLASS_COUNT]; /* of each xml_name, close together for a quick search */
};

/* The schema that covers the oldest of these versions. It is built on first use and never freed. */
const struct schema *schema_for(version_set versions) NEVER_NULL;

static inline const struct field_row *layout_row(const struct layout *layout, enum field field)
{
    return layout->by_json_name[field] ? &layout->rows[layout->by_json_name[field] - 1] : NULL;
}

static inline bool schema_has_class(const struct schema *schema, enum model_class class)
{
    return schema->layouts[class].table != NULL;
}

/* Whether objects in this place tell their class: in JSON by modelType, in XML by an element's name. */
static inline bool class_has_kinds(enum model_class class)
{
    return class == CLASS_SUBMODEL_ELEMENT || class == CLASS_DATA_ELEMENT || class == CLASS_CONSTRAINT ||
           class == CLASS_DATA_SPECIFICATION_CONTENT || class == CLASS_IDENTIFIABLE ||
           class == CLASS_REFERABLE || class == CLASS_EVENT_ELEMENT || class == CLASS_CERTIFICATE;
}

/* Whether an object of this class may stand in this place. Only 1.0 counts a variable among the elements. */
static inline bool schema_admits(const struct schema *schema, enum model_class class, enum model_class place)
{
    return class_is_a(class, place) ||
           (schema->versions == V1_0 && class == CLASS_OPERATION_VARIABLE && place == CLASS_SUBMODEL_ELEMENT);
}

/* The row that people mean by a field which this class lacks, where that is a usual slip; or NULL. */
const struct field_row *layout_row_mistaken(const struct layout *layout, enum field written);

enum model_class schema_class_of_element(const struct schema *schema, const char *xml_name);
/* The row of the environment that lists identifiables of this class, or NULL. */
const struct field_row *schema_list_of(const struct schema *schema, enum model_class class);

#endif
