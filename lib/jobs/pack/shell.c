#include "jobs/pack/shell.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

#include <stdlib.h>

enum { LONGEST_NAME = 100 };

/* From the last segment: urn:example:motor-1 gives motor_1. It is legal in every version. */
static char *id_short_for(const char *asset_id)
{
    const char *segment = asset_id;
    struct buffer name = {0};

    for (const char *next = asset_id; *next; next++)
        if (strchr("/:#=", *next) && next[1])
            segment = next + 1;
    if (!is_letter(*segment) || !segment[1])
        buffer_add_text(&name, "Asset_");
    for (const char *next = segment; *next && *next != '/' && name.length < LONGEST_NAME; next++)
        buffer_add_char(&name, (char)(is_letter(*next) || is_digit(*next) ? *next : '_'));
    if (name.length < 2)
        buffer_add_char(&name, '_');
    return buffer_release(&name);
}

static char *shell_id_for(const char *asset_id)
{
    if (!strchr(asset_id, '/'))
        return xasprintf("%s:aas", asset_id);
    return xasprintf("%s%saas", asset_id, text_ends_with(asset_id, "/") ? "" : "/");
}

static json_t *new_identification(const char *id, enum version version)
{
    return json_pack("{ss ss}", "id", id, "idType",
                     !strchr(id, ':')  ? "Custom"
                     : version == V1_0 ? "URI"
                                       : "IRI");
}

static json_t *new_reference(const char *type, const json_t *id)
{
    if (json_is_object(id))
        return json_pack("{s[{ss sb sO* sO*}]}", "keys", "type", type, "local", true, "value",
                         json_object_get(id, "id"), "idType", json_object_get(id, "idType"));
    return json_pack("{ss s[{ss sO}]}", "type", "ModelReference", "keys", "type", type, "value", id);
}

/* One for each id; NULL where there are none. */
static json_t *new_submodel_references(const json_t *submodels)
{
    json_t *references = json_array();
    json_t *seen = json_object();

    for (size_t i = 0; i < json_array_size(submodels); i++) {
        const json_t *id = json_array_get(submodels, i);
        const char *text = json_string_value(json_is_object(id) ? json_object_get(id, "id") : id);

        if (text && !json_object_get(seen, text)) {
            json_object_set_new(seen, text, json_true());
            json_array_append_new(references, new_reference("Submodel", id));
        }
    }
    json_decref(seen);
    if (json_array_size(references))
        return references;
    json_decref(references);
    return NULL;
}

static json_t *new_environment(const char *asset_id, const char *shell_id, const char *name,
                               json_t *references)
{
    return json_pack("{s[{ss ss s{ss ss} so* ss}]}", "assetAdministrationShells", "idShort", name, "id",
                     shell_id, "assetInformation", "assetKind", "Instance", "globalAssetId", asset_id,
                     "submodels", references, "modelType", "AssetAdministrationShell");
}

static json_t *new_old_environment(const char *asset_id, const char *shell_id, const char *name,
                                   json_t *references, enum version version)
{
    json_t *identification = new_identification(asset_id, version);
    json_t *shell =
        json_pack("{ss so s{ss} so so*}", "idShort", name, "identification",
                  new_identification(shell_id, version), "modelType", "name", "AssetAdministrationShell",
                  "asset", new_reference("Asset", identification), "submodels", references);
    json_t *asset = json_pack("{ss so s{ss} ss}", "idShort", name, "identification", identification,
                              "modelType", "name", "Asset", "kind", "Instance");

    return json_pack("{s[o] s[o] s[] s[]}", "assetAdministrationShells", shell, "assets", asset, "submodels",
                     "conceptDescriptions");
}

static bool is_usable_id(const char *id)
{
    return *id && utf8_is_valid(id, strlen(id));
}

json_t *shell_environment(const char *asset_id, const char *shell_id, const json_t *submodels,
                          version_set versions, struct error *error)
{
    if (versions & RELEASE_CANDIDATES) {
        error_set(error, STATUS_INVALID,
                  "no shell is added to a release candidate; upgrade it with aas-convert");
        return NULL;
    }
    if (!is_usable_id(asset_id) || (shell_id && !is_usable_id(shell_id))) {
        error_set(error, STATUS_UNUSABLE, "the id of an asset or a shell must be UTF-8, and not empty");
        return NULL;
    }

    char *id = shell_id ? xstrdup(shell_id) : shell_id_for(asset_id);
    char *name = id_short_for(asset_id);
    json_t *references = new_submodel_references(submodels);
    json_t *environment = versions & V3_X
                              ? new_environment(asset_id, id, name, references)
                              : new_old_environment(asset_id, id, name, references, oldest_version(versions));

    free(name);
    free(id);
    if (!environment)
        out_of_memory();
    return environment;
}
