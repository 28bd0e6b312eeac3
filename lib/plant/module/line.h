/* The five scenarios of a logistics line, as a machine over the jobs of its modules. The report has the
   modules follow each other by themselves; this does it from outside. */
#ifndef PLANT_MODULE_LINE_H
#define PLANT_MODULE_LINE_H

#include "plant/module/job.h"

enum scenario { LINE_START, LINE_COMPLETE, LINE_UNHOLD, LINE_RESET, LINE_WATCH, SCENARIO_COUNT };

struct line_member {
    struct order order; /* how it is started */

    struct job job;
    struct conduct conduct; /* of that job */
    bool had_operator;      /* when the line was checked */
    bool is_busy;           /* with that job */
    bool was_moved;         /* by us */
    enum fault fault;       /* as last seen */
    enum fault owed;        /* what it still has to be told */
    int64_t last_seen;
    bool is_lost;
};

/* Start with the first five members set, and the rest zero. The first module is the one that feeds. */
struct line {
    struct line_member *members;
    size_t count;
    enum scenario scenario;
    const struct conduct *conduct;
    bool watches_once; /* LINE_WATCH ends when nothing is left to do */

    bool has_begun;
    size_t finished; /* members, in the order of the scenario */
    bool is_stopping;
    struct error failure;
};

enum turn_end line_turn(struct line *line, struct turn *turn);
void line_free(struct line *line);

#endif
