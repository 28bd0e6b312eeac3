#include "plant/module/status.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

#include <stdlib.h>

enum { COLUMNS = 5, WIDEST_COLUMN = 60, GAP = 2, MOST_UNREAD_BYTES = 16 * 1024 * 1024 };

struct overview {
    struct service *const *services;
    size_t count;
    enum status_form form;
    struct buffer *shown; /* for each service, what it was last said to do */
};

static void fill_row(const struct service *service, struct buffer *cells)
{
    const struct procedure *procedure = service_procedure(service);
    const struct variable *current = service->control.at[PROCEDURE_CUR];
    const char *running = procedure                     ? procedure->health.name
                          : variable_number(current, 0) ? current->text
                                                        : "-";
    struct error problem;

    escape_for_terminal(&cells[0], service->control.name, strlen(service->control.name));
    if (!service_is_seen(service, &problem)) {
        for (size_t column = 1; column < COLUMNS; column++)
            buffer_add_char(&cells[column], '?');
        return;
    }
    buffer_add_text(&cells[1], state_name(service_state(service)).text);
    buffer_add_text(&cells[2], mode_names[assembly_mode(&service->control)]);
    escape_for_terminal(&cells[3], running, strlen(running));
    add_command_names(&cells[4], service, "", " ");
    buffer_add_text(&cells[4], cells[4].length ? "" : "-");
}

static void add_table(struct buffer *out, const struct overview *overview)
{
    static const char *const heads[COLUMNS] = {"SERVICE", "STATE", "MODE", "PROCEDURE", "COMMANDS"};
    const size_t total = (overview->count + 1) * COLUMNS;
    struct buffer *cells = xcalloc(total, sizeof *cells);
    size_t widths[COLUMNS] = {0};

    for (size_t i = 0; i < COLUMNS; i++)
        buffer_add_text(&cells[i], heads[i]);
    for (size_t i = 0; i < overview->count; i++)
        fill_row(overview->services[i], &cells[(i + 1) * COLUMNS]);
    for (size_t i = 0; i < total; i++) {
        const size_t width = utf8_count(buffer_text(&cells[i]), cells[i].length);

        if (width > widths[i % COLUMNS] && width <= WIDEST_COLUMN)
            widths[i % COLUMNS] = width;
    }
    for (size_t i = 0; i < total; i++) {
        const size_t width = utf8_count(buffer_text(&cells[i]), cells[i].length);
        const size_t room = width < widths[i % COLUMNS] ? widths[i % COLUMNS] - width : 0;
        const bool is_last = i % COLUMNS == COLUMNS - 1;

        buffer_printf(out, "%s%*s", buffer_text(&cells[i]), is_last ? 0 : (int)room + GAP,
                      is_last ? "\n" : "");
        buffer_free(&cells[i]);
    }
    free(cells);
}

static void add_changes(const struct overview *overview, const struct turn *turn)
{
    for (size_t i = 0; i < overview->count; i++) {
        struct buffer status = {0};

        add_service_status(&status, overview->services[i]);
        if (!text_equals(status.data, overview->shown[i].data)) {
            add_service_head(turn->output, overview->services[i], turn->time);
            buffer_printf(turn->output, "%s}\n", status.data);
        }
        buffer_free(&overview->shown[i]);
        overview->shown[i] = status;
    }
}

static enum turn_end take_turn(void *machine, struct turn *turn)
{
    const struct overview *overview = machine;

    if (overview->form == STATUS_TABLE)
        add_table(turn->output, overview);
    else
        add_changes(overview, turn);
    if (overview->form == STATUS_CHANGES) {
        if (turn->output->length <= MOST_UNREAD_BYTES)
            return turn->interruption ? TURN_DONE : TURN_WAITS;
        error_set(turn->error, STATUS_UNUSABLE, "cannot write standard output: its reader is 16 MiB behind");
        return TURN_FAILED;
    }
    for (size_t i = 0; i < overview->count; i++)
        if (!service_is_seen(overview->services[i], turn->error)) {
            error_add_context(turn->error, "%s", overview->services[i]->control.name);
            return TURN_FAILED;
        }
    return TURN_DONE;
}

bool show_status(struct session *session, struct service *const *services, size_t count,
                 enum status_form form, struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!sight_add_roles(&session->sight, NULL, &services[i]->control, STATE_CUR, SRC_EXT_ACT, error))
            return false;

    struct overview overview = {services, count, form, xcalloc(count + 1, sizeof(struct buffer))};
    const bool done = session_drive(session, take_turn, &overview, error);

    for (size_t i = 0; i < count; i++)
        buffer_free(&overview.shown[i]);
    free(overview.shown);
    return done;
}
