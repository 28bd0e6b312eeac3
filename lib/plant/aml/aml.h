/* AutomationML in a shell, by the method of AutomationML e.V.: the file is embedded as it is, and chosen
   attributes and elements are published beside it, each with a relationship into the file. */
#ifndef PLANT_AML_AML_H
#define PLANT_AML_AML_H

#include "flow/flow.h"
#include "plant/aml/selection.h"
#include "plant/caex/project.h"

struct aml_options {
    struct aml_choice choice;
    bool file_owns_all; /* even what the AAS owned in an earlier import */
    bool idta_02075;
    const char *asset_id;      /* or NULL */
    const char *file_value;    /* as project_file_value gives it */
    struct node *into;         /* a 3.x environment, which is changed; or NULL */
    version_set into_versions; /* those that it may be in */
};

/* Those that the result may be in, for flow_begin_built. */
version_set aml_versions(const struct aml_options *options);
/* Adds an environment, list by list; after a fault in the options or the project nothing at all. */
bool aml_import(const struct project *project, const struct aml_options *options, struct flow *flow,
                struct error *error);

/* Compares the links of a 3.x environment with the project. It fails where there is nothing to compare. */
bool aml_check(const struct project *project, const char *file_value, const struct node *environment,
               const char *environment_name, struct findings *findings, struct error *error);

#endif
