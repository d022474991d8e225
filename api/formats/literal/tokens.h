/* The words, numbers, comments and prompts of Python, MATLAB, Octave, Julia and R. */
#ifndef API_FORMATS_LITERAL_TOKENS_H
#define API_FORMATS_LITERAL_TOKENS_H

#include "api/formats/base/builder.h"

/* A matrix is parsed twice: to measure it, and then to store it. */
typedef struct {
    reader *in;
    number_array *numbers; /* NULL while measuring */
    size_t count;          /* the index of the next number */
    int scale;             /* the power of ten that a display has taken out of each number */
    size_t depth, lists;   /* how many values, and how many lists, are open */
    buffer labels[2];      /* of text_span, filled while storing */
    bool is_transcript;    /* a prompt has been seen */
    const char *comment;   /* the first */
} literal_parser;

static inline bool at_line_end(const reader *in) {
    return in->at == in->end || char_is(*in->at, CHAR_LINE_END);
}

/* Moves past blanks and comments, but not past a line's end. */
void token_skip_blanks(literal_parser *parser);

/* Moves past line ends too, and the prompts that continue a statement. True if it passed one. */
bool token_skip_white(literal_parser *parser);

/* Moves past a prompt such as >>> or julia>. */
bool token_accept_prompt(reader *in);

/* Moves past a name such as A, np.array or payoff_1, or returns an empty text. */
text_span token_take_name(reader *in);

/* The part after the last dot. */
text_span token_last_name(text_span name);

/* Moves past text in single or double quotes on one line. False, unmoved, if there is none. */
bool token_take_string(reader *in, text_span *inside);

bool token_starts_number(const reader *in);

/* Moves past a number, and stores or counts it. */
bool token_read_number(literal_parser *parser);

/* The same for the rest of a call such as np.float64(3) or Fraction(1, 3). */
bool token_read_typed_number(literal_parser *parser);

/* Moves past a whole number such as 2 or 2L. */
bool token_take_count(reader *in, size_t *count);

/* Whether `...` or the like is at the cursor. */
bool token_is_ellipsis(const reader *in);

/* Describes what stands at the cursor in place of `expected`, and returns false. */
bool token_unexpected(reader *in, const char *expected);

/* Describes the ellipsis at `place`, and returns false. */
bool token_refuse_abridged(reader *in, const char *place);

#endif
