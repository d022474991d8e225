/* Every option that a request or a command line may carry, and what it takes. */
#ifndef API_OPTION_TABLE_H
#define API_OPTION_TABLE_H

#include "api/api.h"

#include <stdint.h>

typedef enum {
    OPTION_TIME_LIMIT,
    OPTION_TOLERANCE,
    OPTION_INCLUDE_GAME,
    OPTION_MAX_EPSILON,
    OPTION_EXACT,
    OPTION_MAX_EQUILIBRIA,
    OPTION_SELECT,
    OPTION_INCLUDE_RANGES,
    OPTION_INCLUDE_ACTIONS,
    OPTION_MINIMIZE,
    OPTION_WEAK,
    OPTION_MIXED,
    OPTION_COARSE,
    OPTION_WEIGHTS,
    OPTION_LEADER,
    OPTION_P,
    OPTION_Q,
    OPTION_BATCH,
    OPTION_FORMAT, /* this and the rest say how to read a game */
    OPTION_DECIMAL,
    OPTION_CELLS,
    OPTION_LABELS,
    OPTION_LAYOUT,
    OPTION_DIAGONAL,
    OPTION_SEPARATOR,
    OPTION_TOTALS,
    OPTION_COMMENTS,
    OPTION_PAYOFF_COLUMNS,
    OPTION_SHEET,
    OPTION_ORIENT,
    OPTION_COUNT
} option_id;

typedef uint64_t option_set;
#define TAKES(id) ((option_set)1 << (id))

typedef enum {
    KIND_SWITCH,
    KIND_SECONDS,
    KIND_AMOUNT,
    KIND_COUNT,
    KIND_PAYOFF,
    KIND_PLAYER,
    KIND_WORD,
    KIND_NAME,
    KIND_LIST
} option_kind;

typedef struct {
    const char *name;
    option_kind kind;
    const char *help;
    /* That it may be, up to a NULL. Those of `format` are in the table of formats. */
    const char *words[6];
    bool everywhere;
    /* For an option that only some formats have a use for: their bit in input.options, and what
     * they are called in a message. */
    unsigned input_bit;
    const char *inputs;
} option_row;

extern const option_row OPTIONS[OPTION_COUNT];

/* In any letter case. OPTION_COUNT if there is none. */
option_id option_named(const char *name);

bool option_applies(option_id id, const api_endpoint *endpoint);

/* False unless the text, in any letter case, is a value of a switch. An empty one means true. */
bool option_parse_switch(const char *text, bool *is_true);

/* The word of a rule in the option `select`. */
const char *option_rule_name(saddle_rule rule);

#endif
