#include "tests/support/spellings.h"

#include "api/text/decimal.h"
#include "tests/support/archives.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A matrix as text. In a label, # stands for the index; in a cell, a and b for the payoffs. */
typedef struct {
    const char *top, *column_label, *after_header; /* the label is NULL for no header */
    const char *row_start, *cell, *between_cells, *row_end, *between_rows, *bottom;
    bool decimal_comma;
} grid_style;

static const grid_style JSON_GRID = {"[", NULL, "", "[", "a", ",", "]", ",", "]", false};
static const grid_style LABELLED = {"", ",c#", "\n", "r#,", "a", ",", "\n", "", "", false};
static const grid_style SPACED = {"", NULL, "", "", "a", " ", "\n", "", "", false};
static const grid_style PYTHON_GRID = {"np.array([", NULL, "",    "[",  "a",
                                       ", ",         "]",  ",\n", "])", false};
static const grid_style LATEX_GRID = {"\\begin{pmatrix}", NULL, "", "", "a", " & ", "", " \\\\\n",
                                      "\\end{pmatrix}",   false};
static const grid_style SHEET_GRID = {"", NULL,     "", "<row>", "<c><v>a</v></c>",
                                      "", "</row>", "", "",      false};

static const struct {
    const char *name;
    grid_style style; /* for the spellings that are one grid */
} SPELLINGS[SPELLING_COUNT] = {
    [SPELL_JSON] = {.name = "JSON"},
    [SPELL_JSON_PAIRS] = {"JSON pairs",
                          {"{\"payoffs\": [", NULL, "", "[", "[a, b]", ", ", "]", ",\n", "]}",
                           false}},
    [SPELL_JSON_UTF16] = {.name = "JSON in UTF-16"},
    [SPELL_CSV_PAIRS] = {"CSV pairs",
                         {"", ",c#", "\r\n", "r#,", "\"(a, b)\"", ",", "\r\n", "", "", false}},
    [SPELL_FORM] = {.name = "form of two tables"},
    [SPELL_NFG_PAYOFFS] = {.name = ".nfg payoffs"},
    [SPELL_NFG_OUTCOMES] = {.name = ".nfg outcomes"},
    [SPELL_LRS] = {.name = "lrsnash"},
    [SPELL_NPY] = {.name = ".npy"},
    [SPELL_NPY_FORTRAN] = {.name = ".npy in Fortran order"},
    [SPELL_PYTHON] = {.name = "Python"},
    [SPELL_TUPLES] = {"tuples", {"[", NULL, "", "[", "(a, b)", ", ", "]", ", ", "]", false}},
    [SPELL_MATLAB_DISPLAY] = {.name = "MATLAB's display"},
    [SPELL_LATEX] = {.name = "LaTeX"},
    [SPELL_GZIP] = {.name = "JSON in gzip"},
    [SPELL_NPZ] = {.name = ".npz"},
    [SPELL_NUMPY_PRINT] = {"NumPy's print",
                           {"[", NULL, "", "[ ", "a", "  ", "]", "\n ", "]\n", false}},
    [SPELL_DATA_FRAME] = {.name = "pandas' JSON"},
    [SPELL_XLSX] = {.name = ".xlsx"},
    [SPELL_CSV] = {"CSV", {"", NULL, "", "", "a", ",", "\n", "", "", false}},
    [SPELL_EXCEL_GERMAN] = {"German Excel",
                            {"\uFEFFSpiel;;\r\n;;\r\n", ";Spalte #", "\r\n", "Zeile #;", "a", ";",
                             ";\r\n", "", ";;\r\n", true}},
    [SPELL_EXCEL_UNICODE] = {"Excel's Unicode text",
                             {"", "\tc#", "\r\n", "r#\t", "a", "\t", "\r\n", "", "", false}},
    [SPELL_PANDAS] = {"pandas", {"", ",#", "\n", "#,", "a", ",", "\n", "", "", false}},
    [SPELL_R_TABLE] = {"R's write.table",
                       {"", "\"V#\" ", "\n", "\"#\" ", "a", " ", "\n", "", "", false}},
    [SPELL_SAVETXT] = {"numpy.savetxt",
                       {"# A game\n", NULL, "", "", "a", " ", "\n", "", "", false}},
    [SPELL_MARKDOWN] = {"Markdown",
                        {"|    |", " c# |", "\n|---|---|\n", "| r# | ", "a", " | ", " |\n", "", "",
                         false}},
};

const char *spelling_name(spelling which) {
    return SPELLINGS[which].name;
}

bool spelling_is_converted(spelling which) {
    return which == SPELL_JSON_UTF16 || which == SPELL_EXCEL_UNICODE || which == SPELL_LATEX ||
           which == SPELL_GZIP || which == SPELL_NPZ || which == SPELL_DATA_FRAME ||
           which == SPELL_XLSX;
}

static void put_label(FILE *out, const char *pattern, size_t index) {
    for (; *pattern; pattern++) {
        if (*pattern == '#') {
            fprintf(out, "%zu", index);
        } else {
            fputc(*pattern, out);
        }
    }
}

static void put_cell(FILE *out, const char *pattern, double a, double b, bool decimal_comma) {
    for (; *pattern; pattern++) {
        char text[DECIMAL_SIZE] = {*pattern};
        if (*pattern == 'a' || *pattern == 'b') {
            decimal_print(*pattern == 'a' ? a : b, text);
        }
        char *point = strchr(text, '.');
        if (point && decimal_comma) {
            *point = ',';
        }
        fputs(text, out);
    }
}

static void put_grid(FILE *out, const saddle_game *game, const double *a, const grid_style *style) {
    fputs(style->top, out);
    for (size_t j = 0; style->column_label && j < game->columns; j++) {
        put_label(out, style->column_label, j);
    }
    fputs(style->after_header, out);
    for (size_t i = 0, cell = 0; i < game->rows; i++) {
        fputs(i > 0 ? style->between_rows : "", out);
        put_label(out, style->row_start, i);
        for (size_t j = 0; j < game->columns; j++, cell++) {
            fputs(j > 0 ? style->between_cells : "", out);
            put_cell(out, style->cell, a[cell], game->b[cell], style->decimal_comma);
        }
        fputs(style->row_end, out);
    }
    fputs(style->bottom, out);
}

static void put_grids(FILE *out, const saddle_game *game, const grid_style *style,
                      const char *before, const char *between, const char *after) {
    fputs(before, out);
    put_grid(out, game, game->a, style);
    fputs(between, out);
    put_grid(out, game, game->b, style);
    fputs(after, out);
}

static void put_nfg(FILE *out, const saddle_game *game, bool outcomes) {
    fprintf(out, "NFG 1 R \"A game\" { \"1\" \"2\" } { %zu %zu }\n%s", game->rows, game->columns,
            outcomes ? "{\n" : "");
    for (size_t j = 0; j < game->columns; j++) {
        for (size_t i = 0; i < game->rows; i++) {
            size_t cell = i * game->columns + j;
            put_cell(out, outcomes ? "{ \"\" a, b }\n" : "a b ", game->a[cell], game->b[cell],
                     false);
        }
    }
    fputs(outcomes ? "}\n" : "\n", out);
    for (size_t k = 1; outcomes && k <= game->rows * game->columns; k++) {
        fprintf(out, "%zu ", k);
    }
}

static void put_double(FILE *out, double value, bool big_endian) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    for (int i = 0; i < 8; i++) {
        fputc_unlocked((int)(bits >> 8 * (big_endian ? 7 - i : i) & 0xFF), out);
    }
}

static void put_npy(FILE *out, const saddle_game *game, bool fortran) {
    enum {
        HEADER = 118
    };
    char header[HEADER];
    snprintf(header, sizeof header,
             "{'descr': '%cf8', 'fortran_order': %s, 'shape': (2, %zu, %zu), }",
             fortran ? '>' : '<', fortran ? "True" : "False", game->rows, game->columns);
    fprintf(out, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, HEADER, 0, HEADER - 1, header);
    size_t cells = game->rows * game->columns;
    for (size_t k = 0; k < 2 * cells; k++) {
        size_t player = fortran ? k % 2 : k / cells;
        size_t cell = fortran ? k / 2 % game->rows * game->columns + k / 2 / game->rows : k % cells;
        put_double(out, (player == 0 ? game->a : game->b)[cell], fortran);
    }
}

static void put_data_frame(FILE *out, const saddle_game *game) {
    for (size_t j = 0; j < game->columns; j++) {
        fprintf(out, "%s\"c%zu\":", j > 0 ? "}," : "{", j);
        for (size_t i = 0; i < game->rows; i++) {
            fprintf(out, "%c\"%zu\":", i > 0 ? ',' : '{', i);
            put_cell(out, "a", game->a[i * game->columns + j], 0, false);
        }
    }
    fputs("}}", out);
}

static void put_game(FILE *out, const saddle_game *game, spelling which) {
    if (SPELLINGS[which].style.cell) {
        put_grid(out, game, game->a, &SPELLINGS[which].style);
    } else if (which == SPELL_JSON || which == SPELL_JSON_UTF16 || which == SPELL_GZIP) {
        put_grids(out, game, &JSON_GRID, "{\"A\":", ",\"B\":", "}");
    } else if (which == SPELL_FORM) {
        put_grids(out, game, &LABELLED, "--x\r\nContent-Disposition: form-data; name=\"A\"\r\n\r\n",
                  "\r\n--x\r\nContent-Disposition: form-data; name=\"B\"\r\n\r\n", "\r\n--x--\r\n");
    } else if (which == SPELL_LRS) {
        fprintf(out, "%zu %zu\n", game->rows, game->columns);
        put_grids(out, game, &SPACED, "\n", "\n", "");
    } else if (which == SPELL_PYTHON) {
        put_grids(out, game, &PYTHON_GRID, "A = ", "\nB = ", "\n");
    } else if (which == SPELL_MATLAB_DISPLAY) {
        put_grids(out, game, &SPACED, "A =\n\n", "\nB =\n\n", "\n");
    } else if (which == SPELL_LATEX) {
        put_grids(out, game, &LATEX_GRID, "$A = ", ", B = ", "$");
    } else if (which == SPELL_DATA_FRAME) {
        put_data_frame(out, game);
    } else if (which == SPELL_XLSX) {
        put_grid(out, game, game->a, &SHEET_GRID);
    } else if (which == SPELL_NPY || which == SPELL_NPY_FORTRAN || which == SPELL_NPZ) {
        put_npy(out, game, which == SPELL_NPY_FORTRAN);
    } else {
        put_nfg(out, game, which == SPELL_NFG_OUTCOMES);
    }
}

static spelt_game ascii_to_utf16(spelt_game ascii) {
    spelt_game wide = {calloc(2 * ascii.size + 3, 1), 2 * ascii.size + 2};
    if (!wide.bytes) {
        abort();
    }
    wide.bytes[0] = '\xFF';
    wide.bytes[1] = '\xFE';
    for (size_t i = 0; i < ascii.size; i++) {
        wide.bytes[2 * i + 2] = ascii.bytes[i];
    }
    free(ascii.bytes);
    return wide;
}

static spelt_game pack(spelt_game plain, spelling which) {
    spelt_game packed = which == SPELL_GZIP ? pack_gzip(plain.bytes, plain.size)
                        : which == SPELL_NPZ
                            ? pack_zip(&(zip_member){"game.npy", plain.bytes, plain.size}, 1)
                            : pack_xlsx((test_sheet[]){{"Game", plain.bytes}, {0}});
    free(plain.bytes);
    return packed;
}

spelt_game spell_game(const saddle_game *game, spelling which) {
    spelt_game spelt = {0};
    FILE *out = open_memstream(&spelt.bytes, &spelt.size);
    if (!out) {
        abort();
    }
    put_game(out, game, which);
    if (fclose(out) != 0) {
        abort();
    }
    if (which == SPELL_GZIP || which == SPELL_NPZ || which == SPELL_XLSX) {
        return pack(spelt, which);
    }
    return which == SPELL_JSON_UTF16 || which == SPELL_EXCEL_UNICODE ? ascii_to_utf16(spelt)
                                                                     : spelt;
}
