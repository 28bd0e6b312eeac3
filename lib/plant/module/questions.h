/* The logistics questions of one service, as a machine. It says when a question needs thought, is given the
   result, and writes it only if it is valid and the same question still stands. */
#ifndef PLANT_MODULE_QUESTIONS_H
#define PLANT_MODULE_QUESTIONS_H

#include "plant/module/turn.h"

enum question_phase {
    NO_QUESTION,
    QUESTION_OPEN, /* it waits for questions_take_answer */
    ANSWER_READY,
    ANSWER_WRITTEN,
};

/* Start with the first two members set, and the rest zero. */
struct questions {
    const struct service *service;
    const struct conduct *conduct;

    enum question_phase phase;
    uint64_t serial; /* changes with each new question */
    int64_t number;
    enum mtp_class kind; /* MTP_UNKNOWN where the manifest has no such question */
    struct buffer parameter;

    char answer[sizeof "-2147483648"];
    struct write write;
    bool awaits_delivery;
    int64_t written_at;
    bool is_blind;
};

bool has_questions(const struct service *service);
/* Adds the members that say what is asked to a JSON object. */
void add_question(struct buffer *out, const struct questions *questions);
/* `output` is NULL where no answer could be found. */
void questions_take_answer(struct questions *questions, const char *output);
/* TURN_WRITES or TURN_WAITS. */
enum turn_end questions_turn(struct questions *questions, struct turn *turn);

#endif
