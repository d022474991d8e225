/* Games written as the programs that people use would write them. */
#ifndef TESTS_SUPPORT_SPELLINGS_H
#define TESTS_SUPPORT_SPELLINGS_H

#include "core/saddle.h"

typedef enum {
    SPELL_JSON,
    SPELL_JSON_PAIRS,
    SPELL_JSON_UTF16,
    SPELL_CSV_PAIRS, /* labelled, with cells such as "(3, 1)" */
    SPELL_FORM,      /* two labelled tables */
    SPELL_NFG_PAYOFFS,
    SPELL_NFG_OUTCOMES,
    SPELL_LRS,
    SPELL_NPY,
    SPELL_NPY_FORTRAN, /* and big-endian */
    SPELL_PYTHON,
    SPELL_TUPLES,
    SPELL_MATLAB_DISPLAY,
    SPELL_LATEX,
    SPELL_GZIP,
    SPELL_NPZ,
    /* From here on only A is written. */
    SPELL_CSV,
    SPELL_EXCEL_GERMAN,
    SPELL_EXCEL_UNICODE,
    SPELL_PANDAS,
    SPELL_R_TABLE,
    SPELL_SAVETXT,
    SPELL_MARKDOWN,
    SPELL_NUMPY_PRINT,
    SPELL_DATA_FRAME,
    SPELL_XLSX,
    SPELLING_COUNT
} spelling;

/* Free the bytes, which are followed by a NUL. */
typedef struct {
    char *bytes;
    size_t size;
} spelt_game;

const char *spelling_name(spelling which);

/* Whether its reader must make a copy of the text before it can count the cells. */
bool spelling_is_converted(spelling which);

/* Text has the shortest decimals, so api_setup must have been called. The game needs a B. */
spelt_game spell_game(const saddle_game *game, spelling which);

#endif
