/* The same bytes as each kind of reply from a server. */
#include "../fuzz.h"

#include "doc/content.h"
#include "doc/files.h"
#include "jobs/server/repository.h"

#define SECRET "opensesame"

/* What is accepted must say the same after the stash. */
static void try_identifiable(struct extent json, enum model_class class)
{
    static const struct content_rules rules = {0};
    struct arena arena = {0};
    struct spool stash = {0};
    struct extent kept;
    struct error error;
    const struct node *tree = reply_identifiable(json, class, NULL, &arena, &error);

    if (tree) {
        REQUIRE(stash_tree(&stash, tree, &kept, &error), error.message);

        const struct node *again =
            reply_identifiable(kept, class, node_field_text(tree, FIELD_ID), &arena, &error);

        REQUIRE(again, error.message);
        REQUIRE(content_digest(tree, &rules) == content_digest(again, &rules), buffer_text(&stash.tail));
        for (const struct node *path = tree; (path = file_path_after(path, tree));)
            file_place(&arena, path);
    }
    spool_free(&stash);
    arena_free(&arena);
}

static bool try_entry(void *context, const struct node *entry, struct error *error)
{
    struct spool stash = {0};
    struct extent kept;

    (void)context;
    REQUIRE(node_text(node_member(entry, "id")), "an entry without an id");
    REQUIRE(stash_tree(&stash, entry, &kept, error), error->message);
    try_identifiable(kept, CLASS_SUBMODEL);
    spool_free(&stash);
    return true;
}

static void try_complaint(struct call *call)
{
    struct credentials credentials = {0};

    credentials_add_secret(&credentials, SECRET);

    const struct answer answer = reply_answer(call, &credentials);

    REQUIRE(!strstr(answer.text, SECRET), answer.text);
    for (const char *next = answer.text; *next; next++)
        REQUIRE((unsigned char)*next >= ' ', answer.text);
    credentials_free(&credentials);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct call call = {.status = HTTP_SERVER_ERROR};
    struct buffer text = {0};
    struct error error;
    uint64_t lifetime = 0;

    buffer_add(&call.reply.tail, data, size);
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        try_identifiable(extent_of(&call.reply), kinds[kind].class);
    reply_page(extent_of(&call.reply), try_entry, NULL, &text, &error);
    reply_token(extent_of(&call.reply), &text, &lifetime, &error);
    try_complaint(&call);
    buffer_free(&text);
    spool_free(&call.reply);
    return 0;
}
