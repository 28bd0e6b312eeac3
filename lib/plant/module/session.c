#include "plant/module/session.h"

#include "base/clock.h"
#include "plant/module/rehearsal.h"

static void deliver(struct session *session, struct write *write)
{
    const struct variable *variable = write->assembly->at[write->role];
    const struct opcua_server *server = sight_server(&session->sight, write->service->module, variable);
    bool sent = false;

    if (!variable->node) {
        error_set(&write->problem, STATUS_INVALID, "%s", variable_shown(variable));
        write->delivery = WRITE_REFUSED;
    } else if (opcua_write(&session->transport, server, variable->node, variable->type, write->text, &sent,
                           &write->problem)) {
        write->delivery = WRITE_DELIVERED;
    } else {
        write->delivery = sent                                      ? WRITE_LOST
                          : write->problem.status == STATUS_INVALID ? WRITE_REFUSED
                                                                    : WRITE_UNSENT;
    }
}

static void show(struct session *session, struct write *write)
{
    const struct variable *variable = write->assembly->at[write->role];
    struct buffer *out = &session->transport.output.pending;

    add_service_head(out, write->service, wall_clock());
    if (write->assembly != &write->service->control)
        add_text_member(out, "parameter", write->assembly->name);
    add_text_member(out, "write", variable->name);
    buffer_add_text(out, ",\"value\":");
    variable_add_json(out, &(struct variable){.text = write->text, .type = variable->type});
    add_text_member(out, "node", variable->node);
    buffer_add_text(out, "}\n");
    write->delivery = WRITE_DELIVERED;
    rehearse(write, session->runs_through, &session->rehearsed);
}

/* No time passes in a rehearsal, and what the machine would print is made up. */
static enum turn_end drive_dry(struct session *session, turn_function take_turn, void *machine,
                               struct turn *turn)
{
    struct buffer unwanted = {0};
    enum turn_end end;

    turn->output = &unwanted;
    for (int64_t leap = session->conduct->cycle; (end = take_turn(machine, turn)) <= TURN_WRITES;) {
        if (end == TURN_WRITES)
            show(session, turn->write);
        else
            turn->now += leap;
        leap = end == TURN_WRITES ? session->conduct->cycle : earlier(2 * leap + 1, INT32_MAX);
        transport_pause(&session->transport, 0);
        turn->interruption = session->transport.interruption;
    }
    buffer_free(&unwanted);
    turn->output = NULL;
    return end;
}

bool session_drive(struct session *session, turn_function take_turn, void *machine, struct error *error)
{
    struct transport *transport = &session->transport;
    struct turn turn = {.output = &transport->output.pending, .error = error};

    sight_read(&session->sight, transport, OPCUA_MAY_STOP, false);
    if (!sight_is_whole(&session->sight, error))
        return false;
    if (session->is_dry)
        return drive_dry(session, take_turn, machine, &turn) == TURN_DONE;
    for (;;) {
        turn.now = steady_clock();
        turn.time = wall_clock();
        turn.interruption = transport->interruption;

        const enum turn_end end = take_turn(machine, &turn);

        if (end == TURN_DONE || end == TURN_FAILED)
            return end == TURN_DONE;
        if (end == TURN_WRITES)
            deliver(session, turn.write);
        /* Once there is an interruption, a pause ends at any event. */
        for (const int64_t next = steady_clock() + (end == TURN_WAITS ? session->poll : 0);
             !transport_pause(transport, later(next - steady_clock(), 0)) && turn.interruption &&
             steady_clock() < next;)
            continue;
        sight_read(&session->sight, transport, 0, end == TURN_WRITES);
    }
}
