#include "flow/bundle/shell.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/build.h"
#include "doc/edit.h"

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

void new_shell_refer(struct new_shell *shell, const struct node *submodel)
{
    const struct node *id = node_id(submodel);

    if (!node_text(id) || map_get(&shell->seen, id->text, id->length))
        return;

    struct node *copy = node_copy(&shell->arena, id->parent == submodel ? id : id->parent);

    map_add(&shell->seen, arena_copy(&shell->arena, id->text, id->length), id->length, copy);
    *(shell->last_id ? &shell->last_id->next : &shell->first_id) = copy;
    shell->last_id = copy;
}

static void build_reference(struct builder *builder, enum field field, const char *type,
                            const struct node *id)
{
    const bool is_older = id->kind == NODE_OBJECT;

    build_object(builder, field);
    if (!is_older)
        build_word(builder, FIELD_TYPE, "ModelReference");
    build_array(builder, FIELD_KEYS);
    build_object(builder, FIELD_UNKNOWN);
    build_word(builder, FIELD_TYPE, type);
    if (is_older)
        build_boolean(builder, FIELD_LOCAL, true);
    build_copy(builder, FIELD_VALUE, is_older ? node_field(id, FIELD_ID) : id);
    build_copy(builder, FIELD_ID_TYPE, node_field(id, FIELD_ID_TYPE));
    build_end(builder);
    build_end(builder);
    build_end(builder);
}

static void build_submodels(struct builder *builder, const struct new_shell *shell)
{
    build_array(builder, FIELD_SUBMODELS);
    for (const struct node *id = shell->first_id; id; id = id->next)
        build_reference(builder, FIELD_UNKNOWN, "Submodel", id);
    build_end(builder);
}

static struct node *build_shell(struct new_shell *shell, const char *asset_id, const char *id,
                                const char *name)
{
    struct builder builder = {.arena = &shell->arena};

    build_object(&builder, FIELD_UNKNOWN);
    build_text(&builder, FIELD_ID_SHORT, name);
    build_text(&builder, FIELD_ID, id);
    build_object(&builder, FIELD_ASSET_INFORMATION);
    build_word(&builder, FIELD_ASSET_KIND, "Instance");
    build_text(&builder, FIELD_GLOBAL_ASSET_ID, asset_id);
    build_end(&builder);
    build_submodels(&builder, shell);
    build_word(&builder, FIELD_MODEL_TYPE, "AssetAdministrationShell");
    return build_end(&builder);
}

/* Leaves the object open. */
static void start_older(struct builder *builder, enum model_class class, const char *id, const char *name,
                        version_set version)
{
    build_object(builder, FIELD_UNKNOWN);
    build_text(builder, FIELD_ID_SHORT, name);
    build_object(builder, FIELD_IDENTIFICATION);
    build_text(builder, FIELD_ID, id);
    build_word(builder, FIELD_ID_TYPE, !strchr(id, ':') ? "Custom" : version == V1_0 ? "URI" : "IRI");
    build_end(builder);
    build_object(builder, FIELD_MODEL_TYPE);
    build_word(builder, FIELD_NAME, class_name(class));
    build_end(builder);
}

static struct node *build_older_asset(struct new_shell *shell, const char *id, const char *name,
                                      version_set version)
{
    struct builder builder = {.arena = &shell->arena};

    start_older(&builder, CLASS_ASSET, id, name, version);
    build_word(&builder, FIELD_KIND, "Instance");
    return build_end(&builder);
}

static struct node *build_older_shell(struct new_shell *shell, const struct node *asset, const char *id,
                                      const char *name, version_set version)
{
    struct builder builder = {.arena = &shell->arena};

    start_older(&builder, CLASS_ASSET_ADMINISTRATION_SHELL, id, name, version);
    build_reference(&builder, FIELD_ASSET, "Asset", node_field(asset, FIELD_IDENTIFICATION));
    build_submodels(&builder, shell);
    return build_end(&builder);
}

static bool is_usable_id(const char *id)
{
    return *id && utf8_is_valid(id, strlen(id));
}

bool new_shell_build(struct new_shell *shell, const char *asset_id, const char *shell_id,
                     version_set versions, const struct node *items[NEW_SHELL_ITEMS], struct error *error)
{
    if (versions & RELEASE_CANDIDATES)
        return error_set(error, STATUS_INVALID,
                         "no shell is added to a release candidate; upgrade it with aas-convert");
    if (!is_usable_id(asset_id) || (shell_id && !is_usable_id(shell_id)))
        return error_set(error, STATUS_UNUSABLE,
                         "the id of an asset or a shell must be UTF-8, and not empty");

    char *id = shell_id ? xstrdup(shell_id) : shell_id_for(asset_id);
    char *name = id_short_for(asset_id);
    struct node *asset = versions & V3_X ? NULL : build_older_asset(shell, asset_id, name, versions);
    struct node *built =
        asset ? build_older_shell(shell, asset, id, name, versions) : build_shell(shell, asset_id, id, name);

    edit_bind(schema_for(versions), built, CLASS_ASSET_ADMINISTRATION_SHELL);
    if (asset)
        edit_bind(schema_for(versions), asset, CLASS_ASSET);
    items[0] = built;
    items[1] = asset;
    free(name);
    free(id);
    return true;
}

void new_shell_free(struct new_shell *shell)
{
    map_free(&shell->seen);
    arena_free(&shell->arena);
}
