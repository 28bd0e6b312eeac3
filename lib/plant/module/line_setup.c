#include "plant/module/line_setup.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "plant/module/line_file.h"

#include <stdlib.h>

struct setup {
    const struct package_limits *limits;
    struct line_file file;
    struct catalogue catalogues[MOST_LINE_MODULES]; /* at the first module that names each manifest */
    struct line_member members[MOST_LINE_MODULES];
};

static struct catalogue *catalogue_of(struct setup *setup, size_t position)
{
    size_t first = 0;

    while (!text_equals(setup->file.entries[first].mtp, setup->file.entries[position].mtp))
        first++;
    return &setup->catalogues[first];
}

/* Modules of one type have the same nodes, so a forgotten --endpoint would make two of them one. */
static bool check_distinct(const struct setup *setup, const struct sight *sight, size_t position,
                           struct error *error)
{
    const struct service *service = setup->members[position].order.service;
    const struct variable *own = service->control.at[STATE_CUR];

    for (size_t i = 0; i < position && own && own->node; i++) {
        const struct service *other = setup->members[i].order.service;
        const struct variable *state = other->control.at[STATE_CUR];

        if (state && text_equals(state->node, own->node) &&
            text_equals(sight_server(sight, other->module, state)->endpoint,
                        sight_server(sight, service->module, own)->endpoint))
            return error_set(error, STATUS_UNUSABLE,
                             "it is the same service as %s; give it --endpoint %s=URL", other->module,
                             service->module);
    }
    return true;
}

static bool add_member(struct setup *setup, struct session *session, size_t position, struct error *error)
{
    const struct line_entry *entry = &setup->file.entries[position];
    struct catalogue *catalogue = catalogue_of(setup, position);
    struct order *order = &setup->members[position].order;

    if (catalogue == &setup->catalogues[position]) {
        catalogue->project = (struct project){.note = session->conduct->note, .limits = setup->limits};
        if (!catalogue_open(catalogue, entry->mtp, error))
            return false;
    }
    return line_entry_order(entry, catalogue, order, error) &&
           sight_add_order(&session->sight, order, error) &&
           check_distinct(setup, &session->sight, position, error);
}

static bool is_known(struct setup *setup, const char *name)
{
    const size_t length = strcspn(name, "/");

    for (size_t i = 0; i < setup->file.count; i++)
        if (strlen(setup->file.entries[i].name) == length &&
            !memcmp(setup->file.entries[i].name, name, length))
            return !name[length] || catalogue_has_server(catalogue_of(setup, i), name + length + 1);
    return false;
}

static enum turn_end take_turn(void *line, struct turn *turn)
{
    return line_turn(line, turn);
}

bool run_line(struct session *session, const char *path, enum scenario scenario,
              const struct package_limits *limits, struct error *error)
{
    const struct opcua_servers *servers = session->sight.servers;
    struct setup *setup = xcalloc(1, sizeof *setup);
    bool done = line_file_load(path, &setup->file, error);
    struct line line = {setup->members, setup->file.count, scenario, session->conduct,
                        .watches_once = session->is_dry};

    setup->limits = limits;
    for (size_t i = 0; i < line.count && done; i++)
        done = add_member(setup, session, i, error) ||
               error_add_context(error, "%s", setup->file.entries[i].name);
    for (size_t i = 0; i < servers->count && done; i++)
        if (servers->items[i].name && !is_known(setup, servers->items[i].name))
            done = error_set(error, STATUS_UNUSABLE, "--endpoint names %s, which %s does not have",
                             quote(servers->items[i].name).text, path);
    done = done && session_drive(session, take_turn, &line, error);
    line_free(&line);
    for (size_t i = 0; i < line.count; i++)
        catalogue_close(&setup->catalogues[i]);
    line_file_free(&setup->file);
    free(setup);
    return done;
}
