/* A Module Type Package (VDI/VDE/NAMUR 2658) of any generation: its objects by class, and the links between
   them. A link that leads nowhere is no error here; mtp_check reports it. */
#ifndef PLANT_MTP_MODULE_H
#define PLANT_MTP_MODULE_H

#include "base/list.h"
#include "plant/caex/project.h"
#include "plant/mtp/classes.h"

/* What is linked many times is printed many times. Past this factor a file is refused. */
enum { MTP_SHARING_LIMIT = 100 };

struct module {
    const struct project *project;
    const struct caex *root;  /* the element that stands for the module */
    struct caex_list objects; /* the elements and interfaces of all hierarchies, in the order of the files */
    struct caex_list services;
    struct caex_list servers;
    struct scoped_map links;
};

/* Reads the aspect files that the manifest names in its own archive. Start with a zeroed module, and free it
   even after a failure. */
bool module_read(struct module *module, struct project *project, struct error *error);
void module_free(struct module *module);

/* The attribute by which an aspect (the ServiceSet and its like) names its hierarchy, or NULL. */
const struct caex *aspect_link(const struct module *module, const struct caex *set);
/* Where the objects of a set stand: in that hierarchy, or without a link in the set itself. NULL where the
   link is broken. Any other object is its own content. */
const struct caex *module_content(const struct module *module, const struct caex *set);
/* The reverse: the object above, or the set that links to the hierarchy; or NULL. */
const struct caex *module_container(const struct module *module, const struct caex *object);
/* The first object of a class, or NULL. */
const struct caex *module_first(const struct module *module, enum mtp_class class);

/* An entry of the InstanceList. */
bool is_interface(const struct caex *object);
/* NULL unless it is a RefID with a value. In a draft an interface may have several. */
const char *ref_id_in(const struct caex *attribute);
/* The first. */
const char *ref_id_of(const struct caex *object);
/* The first interface with this RefID, which may be NULL. A ServiceControl comes before others, since a draft
   may give the RefID of a service to its parameters too. */
const struct caex *module_interface(const struct module *module, const char *ref_id);

/* A variable is an attribute of an interface. It is a constant, or it links to an OPC UA item. */
bool is_linked_variable(const struct caex *variable);
/* NULL for a constant and for a broken link. */
const struct caex *variable_item(const struct caex *variable);

/* Whether a linked variable holds a number that is no ID. */
bool is_misplaced_number(const struct caex *variable);

/* A number that an interface gives, such as VMin. */
struct setting {
    const char *text; /* NULL where there is none */
    bool is_default;  /* the real one is on the module's server */
};

/* Takes a NULL interface. */
struct setting interface_setting(const struct caex *interface, const char *name);

/* Generations and writers differ in the case of these names. NULL where there is none. */
const struct caex *loose_attribute(const struct caex *object, const char *name);
const struct caex *procedure_number(const struct caex *procedure);
/* "true", "false", or NULL where the attribute is missing or no boolean. */
const char *flag_value(const struct caex *object, const char *name);
/* Appends the parameters that RequiredParameters names. `lost` may be NULL, and gets the other IDs. */
void required_parameters(const struct caex *procedure, struct caex_list *found, struct string_list *lost);

#endif
