/* The attributes whose values are on an OPC UA server. A data variable says where: an attribute with the
   RefSemantic aml-dataSourceType:OPCUA, or in the older form one named aml-opcua-variable. */
#ifndef PLANT_AML_DATA_VARIABLES_H
#define PLANT_AML_DATA_VARIABLES_H

#include "plant/caex/caex.h"

struct data_link {
    const struct caex *variable;
    const char *node;   /* as the transport takes it; NULL with a fault */
    const char *server; /* its name, which in the older form is its address; or NULL */
    const char *fault;  /* NULL, or what is wrong and what to do */
    struct data_link *next;
};

/* A zeroed struct is empty. */
struct data_links {
    struct data_link *first;
    struct scoped_map by_attribute;
};

void data_links_find(struct data_links *links, const struct caex_file *file);
/* NULL unless the attribute is a measured one. That is the attribute above a data variable; or the variable
   itself, where there is none above it, or that has several. */
const struct data_link *data_link_of(const struct data_links *links, const struct caex *attribute);
void data_links_free(struct data_links *links);

#endif
