#include "plant/module/variable.h"

#include "base/escape.h"
#include "base/text.h"
#include "base/utf8.h"
#include "i40/decimal.h"
#include "plant/caex/caex.h"

#include <math.h>
#include <stdlib.h>

#define FLAG "Boolean"
#define WORD "UInt32"
#define DINT "Int32"

const struct role_row variable_roles[ROLE_COUNT] = {
    [STATE_CUR] = {{"StateCur", "CurrentState", "State"}, WORD, false},
    [COMMAND_EN] = {{"CommandEn", "CommandEnable", "ControlEnable"}, WORD, false},
    [PROCEDURE_CUR] = {{"ProcedureCur", "CurrentStrategy"}, WORD, false},
    [OP_MODE] = {{"OpMode"}, WORD, true},
    [STATE_OP_ACT] = {{"StateOpAct"}, FLAG, false},
    [STATE_AUT_ACT] = {{"StateAutAct"}, FLAG, false},
    [SRC_EXT_ACT] = {{"SrcExtAct"}, FLAG, false},
    [STATE_CHANNEL] = {{"StateChannel"}, FLAG, false},
    [SRC_CHANNEL] = {{"SrcChannel"}, FLAG, false},
    [STATE_OFF_OP] = {{"StateOffOp"}, FLAG, true},
    [STATE_OP_OP] = {{"StateOpOp"}, FLAG, true},
    [STATE_AUT_OP] = {{"StateAutOp"}, FLAG, true},
    [SRC_INT_OP] = {{"SrcIntOp"}, FLAG, true},
    [SRC_EXT_OP] = {{"SrcExtOp"}, FLAG, true},
    [COMMAND_EXT] = {{"CommandExt", "ControlExt"}, WORD, true},
    [COMMAND_INFO] = {{"CommandInfo"}, WORD, false},
    [PROCEDURE_EXT] = {{"ProcedureExt", "StrategyExt"}, WORD, true},
    [PROCEDURE_REQ] = {{"ProcedureReq"}, WORD, false},
    [PROC_APPLY_EN] = {{"ProcParamApplyEn"}, FLAG, false},
    [PROC_APPLY_EXT] = {{"ProcParamApplyExt"}, FLAG, true},
    [CONFIG_APPLY_EN] = {{"ConfigParamApplyEn"}, FLAG, false},
    [CONFIG_APPLY_EXT] = {{"ConfigParamApplyExt"}, FLAG, true},
    [SYNC] = {{"Sync"}, FLAG, false},
    [V_CUR] = {{"V", "Text"}, NULL, false},
    [V_EXT] = {{"VExt"}, NULL, true},
    [V_REQ] = {{"VReq", "VRbk"}, NULL, false},
    [V_OUT] = {{"VOut"}, NULL, false},
    [V_MIN] = {{"VMin"}, NULL, false},
    [V_MAX] = {{"VMax"}, NULL, false},
    [APPLY_EN] = {{"ApplyEn"}, FLAG, false},
    [APPLY_EXT] = {{"ApplyExt"}, FLAG, true},
    [INDEX_EXT] = {{"IndexExt"}, DINT, true},
    [INDEX_CUR] = {{"IndexCur"}, DINT, false},
    [INDEX_MIN] = {{"IndexMin"}, DINT, false},
    [INDEX_MAX] = {{"IndexMax"}, DINT, false},
    [QUESTION_ID] = {{"LogisticsQuestionID"}, DINT, false},
    [QUESTION_PARAM] = {{"LogisticsQuestionParam"}, "String", false},
    [ANSWER_ID] = {{"LogisticsAnswerID"}, DINT, true},
    [ANSWER_TIMEOUT] = {{"LogisticsAnswerTimeout"}, WORD, false},
};

static const struct type_row {
    const char *name;
    enum type_kind kind;
    const char *least, *most;
} types[] = {
    {"Boolean", HOLDS_BOOLEAN, NULL, NULL},
    {"String", HOLDS_STRING, NULL, NULL},
    {"SByte", HOLDS_INTEGER, "-128", "127"},
    {"Byte", HOLDS_INTEGER, "0", "255"},
    {"Int16", HOLDS_INTEGER, "-32768", "32767"},
    {"UInt16", HOLDS_INTEGER, "0", "65535"},
    {"Int32", HOLDS_INTEGER, "-2147483648", "2147483647"},
    {"UInt32", HOLDS_INTEGER, "0", "4294967295"},
    {"Int64", HOLDS_INTEGER, "-9223372036854775808", "9223372036854775807"},
    {"UInt64", HOLDS_INTEGER, "0", "18446744073709551615"},
    {"Float", HOLDS_REAL, "-3.4028235e38", "3.4028235e38"},
    {"Double", HOLDS_REAL, "-INF", "INF"},
};

enum role role_named(const char *name)
{
    for (enum role role = 0; role < ROLE_COUNT; role++)
        for (const char *const *known = variable_roles[role].names; *known; known++)
            if (text_equals_ignoring_case(name, *known))
                return role;
    return ROLE_COUNT;
}

static const struct type_row *type_row(const char *type)
{
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (text_equals(type, types[i].name))
            return &types[i];
    return NULL;
}

enum type_kind type_kind(const char *type)
{
    const struct type_row *row = type_row(type);

    return row ? row->kind : HOLDS_OTHER;
}

/* NaN where the text is no number, so that every comparison with it fails. */
static double real_of(const char *text)
{
    char *end = NULL;
    const double real = text ? strtod(text, &end) : 0;

    return text && end != text && !*end ? real : (double)NAN;
}

/* A double alone would blur integers of 64 bits. */
static bool is_at_most(const char *one, const char *other)
{
    struct decimal exact_one, exact_other;

    return decimal_parse(one, &exact_one) && decimal_parse(other, &exact_other)
               ? decimal_compare(&exact_one, &exact_other) <= 0
               : real_of(one) <= real_of(other);
}

bool variable_is_true(const struct variable *variable)
{
    return variable && text_equals(caex_boolean(variable->text), "true");
}

int64_t variable_number(const struct variable *variable, int64_t fallback)
{
    const double real = real_of(variable ? variable->text : NULL);

    return real >= INT32_MIN && real <= UINT32_MAX && real == floor(real) ? (int64_t)real : fallback;
}

bool variable_holds(const struct variable *variable, const char *text)
{
    if (!variable || !variable->text || !text)
        return false;
    if (text_equals(variable->text, text))
        return true;
    if (type_kind(variable->type) == HOLDS_STRING)
        return false;
    if (text_equals(variable->type, "Float"))
        return !isnan(real_of(text)) && strtof(variable->text, NULL) == strtof(text, NULL);
    /* MTPPy shows the Float that it was given as a Double. */
    if (text_equals(variable->type, "Double"))
        return real_of(variable->text) == real_of(text) ||
               (!isnan(real_of(text)) && real_of(variable->text) == (double)strtof(text, NULL));
    return text_equals(caex_boolean(variable->text), caex_boolean(text)) ||
           (is_at_most(variable->text, text) && is_at_most(text, variable->text));
}

const char *variable_shown(const struct variable *variable)
{
    if (!variable)
        return "missing";
    return variable->text ? variable->text : variable->status ? variable->status : "unknown";
}

void variable_add_json(struct buffer *out, const struct variable *variable)
{
    const char *text = variable ? variable->text : NULL;
    const enum type_kind kind = text ? type_kind(variable->type) : HOLDS_OTHER;
    struct decimal number;

    if (!text)
        buffer_add_text(out, "null");
    else if (kind == HOLDS_BOOLEAN)
        buffer_add_text(out, variable_is_true(variable) ? "true" : "false");
    else if ((kind == HOLDS_INTEGER || kind == HOLDS_REAL) && decimal_parse(text, &number))
        buffer_add_text(out, decimal_format(&number).text);
    else
        escape_json_string(out, text, strlen(text));
}

static bool check_limit(const char *digits, const struct variable *limit, bool is_upper, struct error *error)
{
    if (!limit)
        return true;
    if (!limit->text)
        return error_set(error, STATUS_INVALID, "its limit %s cannot be read: %s", limit->name,
                         variable_shown(limit));
    return (is_upper ? is_at_most(digits, limit->text) : is_at_most(limit->text, digits)) ||
           error_set(error, STATUS_INVALID, "%s is %s its %s of %s", digits, is_upper ? "above" : "below",
                     limit->name, limit->text);
}

static const char *number_checked(const char *text, const struct type_row *row, struct arena *arena,
                                  struct error *error)
{
    struct decimal number;
    const char *digits =
        decimal_parse(text, &number) ? arena_keep(arena, decimal_format(&number).text) : NULL;

    if (!digits || (row->kind == HOLDS_INTEGER && strchr(digits, '.')))
        error_set(error, STATUS_INVALID, "%s is no %snumber", quote(text).text,
                  row->kind == HOLDS_INTEGER ? "whole " : "");
    else if (!is_at_most(row->least, digits) || !is_at_most(digits, row->most))
        error_set(error, STATUS_INVALID, "%s does not fit the type %s", digits, row->name);
    else
        return digits;
    return NULL;
}

const char *value_checked(const char *text, const char *type, const struct variable *min,
                          const struct variable *max, struct arena *arena, struct error *error)
{
    const struct type_row *row = type_row(type);

    if (!row) {
        error_set(error, STATUS_INVALID, "its type is %s; only a number, a truth value or a text can be set",
                  type ? type : "unknown");
        return NULL;
    }
    if (row->kind == HOLDS_INTEGER || row->kind == HOLDS_REAL) {
        const char *digits = number_checked(text, row, arena, error);

        return digits && check_limit(digits, min, false, error) && check_limit(digits, max, true, error)
                   ? digits
                   : NULL;
    }

    const bool is_flag = row->kind == HOLDS_BOOLEAN;
    const char *checked = is_flag ? caex_boolean(text) : utf8_is_valid(text, strlen(text)) ? text : NULL;

    if (!checked)
        error_set(error, STATUS_INVALID, "%s is %s", quote(text).text,
                  is_flag ? "neither true nor false" : "not UTF-8");
    return checked;
}
