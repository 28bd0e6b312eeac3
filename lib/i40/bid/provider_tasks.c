#include "base/memory.h"
#include "base/text.h"
#include "i40/bid/provider_parts.h"

#include <stdlib.h>

enum { MAX_VARIABLES = 200, MAX_VARIABLE_BYTES = 1024 };

static void add_variable(struct task *task, const char *prefix, const char *name, const char *value)
{
    char *entry = xasprintf("%s%s=%s", prefix, name, value);

    string_list_add(&task->environment, entry);
    free(entry);
}

static bool is_variable_name(const char *name)
{
    for (const char *next = name; *next; next++)
        if (!is_letter(*next) && !is_digit(*next) && *next != '_')
            return false;
    return *name;
}

/* A variable has the value that an offer's rule of that name would have checked, or is not set. */
static void add_parameters(struct task *task, struct terms *terms)
{
    for (size_t i = 0; i < terms->count && i < MAX_VARIABLES; i++) {
        const struct term *term = &terms->items[i];
        const char *value = value_text(term_value(term), &terms->arena);
        bool ambiguous;

        if (value && strlen(value) <= MAX_VARIABLE_BYTES && is_variable_name(term->id_short) &&
            terms_find(terms, term->id_short, &ambiguous) == term)
            add_variable(task, "I40_PARAM_", term->id_short, value);
    }
}

struct task provider_task(const struct provider *provider, struct conversation *conversation,
                          const char *text)
{
    struct task task = {.subject = conversation, .input = xasprintf("%s\n", text)};
    struct message message;

    add_variable(&task, "I40_", "ID", provider->machine.author.id);
    add_variable(&task, "I40_", "REQUESTER", conversation->requester);
    add_variable(&task, "I40_", "CONVERSATION_ID", conversation->id);
    add_variable(&task, "I40_", "SERVICE", conversation->service->semantic_id);
    message_recall(text, &message);
    add_parameters(&task, &message.terms);
    message_free(&message);
    return task;
}
