#include "api/formats/literal/tex.h"

#include "api/formats/base/builder.h"

#include <ctype.h>

enum {
    LONGEST_OPTION = 200
};

/* Commands that leave only `text`, and the arguments that go with them. A later argument, such as
 * that of \textbf, is read on as text. */
static const struct {
    const char *names, *arguments, *text;
} COMMANDS[] = {
    {" hline hdashline noindent centering left right big Big bigl bigr Bigl Bigr bigg Bigg text "
     "textbf textit textrm textsf texttt textsc textnormal emph mathbf mathrm mathit mathsf bm "
     "boldsymbol underline uline overline boxed fbox mbox hbox ensuremath num bf it rm bfseries "
     "itshape small large Large footnotesize displaystyle textstyle strut mathstrut hfill hfil "
     "nonumber notag endhead endfirsthead maketitle ! ( ) [ ] ",
     "", ""},
    {" toprule midrule bottomrule addlinespace makecell shortstack thead ", "[", ""},
    {" cline hhline phantom hphantom vphantom label noalign vspace hspace tag ", "{", ""},
    {" color textcolor colorbox cellcolor rowcolor documentclass usepackage rotatebox raisebox ",
     "[{", ""},
    {" setlength renewcommand resizebox rule ", "[{{", ""},
    {" cmidrule ", "[({", ""},
    {" multirow ", "[{[{[", ""},
    {" diagbox backslashbox slashbox ", "[{{", ""},
    {" , ; : quad qquad enspace thinspace newline \\ ", "", " "},
    {" textminus ", "", "-"},
    {" lbrack ", "", "["},
    {" rbrack ", "", "]"},
    {" euro texteuro ", "", "\u20AC"},
    {" pounds ", "", "\u00A3"},
};

/* Whether a name is in a list that has a space on each side of every name. */
static bool is_listed(const char *names, text_span name) {
    const char *end = names + strlen(names);
    for (const char *at = names; (at = memmem(at, (size_t)(end - at), name.bytes, name.size));
         at++) {
        if (at > names && at[-1] == ' ' && at[name.size] == ' ') {
            return true;
        }
    }
    return false;
}

/* After its backslash. */
static text_span take_command_name(reader *in) {
    const char *start = in->at;
    while (isalpha((unsigned char)reader_peek(in)) && reader_spend(in, 1)) {
        in->at++;
    }
    in->at += in->at == start && in->at < in->end;
    return span_between(start, in->at);
}

bool tex_accept(reader *in, const char *name) {
    reader ahead = reader_ahead(in);
    bool found =
        reader_accept(&ahead, '\\') && span_equals(take_command_name(&ahead), span_of(name));
    in->at = found ? ahead.at : in->at;
    return found;
}

text_span tex_take_argument(reader *in) {
    reader_skip(in, CHAR_WHITE);
    const char *start = in->at;
    if (reader_accept(in, '\\')) {
        take_command_name(in);
    } else if (reader_accept(in, '{')) {
        for (size_t depth = 1; in->at < in->end && reader_spend(in, 1); in->at++) {
            depth += (size_t)(*in->at == '{') - (*in->at == '}');
            if (depth == 0) {
                return span_trim(span_between(start + 1, in->at++));
            }
        }
    } else {
        in->at += in->at < in->end;
    }
    return span_between(start, in->at);
}

void tex_skip_arguments(reader *in, const char *pattern) {
    for (; *pattern; pattern++) {
        if (*pattern == '{') {
            tex_take_argument(in);
        } else if (reader_peek(in) == *pattern) {
            size_t left = reader_rest(in).size;
            const char *close = memchr(in->at, *pattern == '[' ? ']' : ')',
                                       left < LONGEST_OPTION ? left : LONGEST_OPTION);
            in->at = close ? close + 1 : in->at;
        }
    }
}

static bool put(buffer *text, text_span more) {
    buffer_append(text, more.bytes, more.size);
    return true;
}

static char last_of(const buffer *text, size_t back) {
    return (char)(text->size >= back ? text->bytes[text->size - back] : ' ');
}

/* In mathematics `- 1` is -1. */
static bool put_space(buffer *text) {
    bool after_sign = strchr("+-", last_of(text, 1)) && strchr(" ,(", last_of(text, 2));
    return last_of(text, 1) == ' ' || after_sign || put(text, span_of(" "));
}

static bool is_plain_number(text_span text) {
    number written;
    return number_scan(text.bytes, text.size, 0, &written) == NUMBER_OK;
}

/* A digit on either side would change the number, so such a fraction stays as it is. */
static bool put_fraction(reader *in, const char *start, buffer *text) {
    text_span above = tex_take_argument(in);
    text_span below = tex_take_argument(in);
    if (is_plain_number(above) && is_plain_number(below) && !is_digit(last_of(text, 1)) &&
        !is_digit(reader_peek(in))) {
        return put(text, above) && put(text, span_of("/")) && put(text, below);
    }
    return put(text, span_between(start, in->at));
}

static bool put_command(reader *in, buffer *text) {
    const char *start = in->at++;
    text_span name = take_command_name(in);
    reader_spend(in, sizeof COMMANDS);
    if (name.size == 0 || char_is(*name.bytes, CHAR_WHITE)) {
        return put_space(text);
    }
    if (is_listed(" dots cdots ldots vdots ddots hdots hdotsfor ", name)) {
        return false;
    }
    if (is_listed(" frac tfrac dfrac nicefrac sfrac ", name)) {
        return put_fraction(in, start, text);
    }
    if (is_listed(" % $ & # _ { } ", name)) {
        return put(text, name);
    }
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++) {
        if (is_listed(COMMANDS[i].names, name)) {
            tex_skip_arguments(in, COMMANDS[i].arguments);
            return *COMMANDS[i].text == ' ' ? put_space(text)
                                            : put(text, span_of(COMMANDS[i].text));
        }
    }
    return put(text, span_between(start, in->at));
}

/* A star marks a best response. */
static bool accept_star(reader *in) {
    static const char *const STARS[] = {"^*",       "^{*}",    "^{**}",     "^\\ast",
                                        "^{\\ast}", "^\\star", "^{\\star}", NULL};
    return reader_accept_any(in, STARS);
}

/* People forget to escape the sign in 55%, and mean no comment by it. */
static bool starts_comment(const reader *in) {
    return *in->at == '%' && !(in->at > in->start && is_digit(in->at[-1]) && in->end - in->at > 1 &&
                               !char_is(in->at[1], CHAR_LINE_END));
}

bool tex_put_token(reader *in, buffer *text) {
    char next = *in->at;
    if (next == '\\') {
        return put_command(in, text);
    }
    if (next == '.' && reader_accept_text(in, "...")) {
        return false;
    }
    if (starts_comment(in)) {
        reader_seek(in, CHAR_LINE_END);
        return true;
    }
    if (next == '^' && accept_star(in)) {
        return true;
    }
    const char *start = in->at++;
    if (next == '~' || char_is(next, CHAR_WHITE)) {
        return put_space(text);
    }
    bool is_en_dash = next == '-' && last_of(text, 1) == '-' && is_digit(reader_peek(in));
    return next == '$' || next == '{' || next == '}' || is_en_dash ||
           put(text, span_between(start, in->at));
}

text_span tex_text(const buffer *text) {
    return text->size > 0 ? span_trim((text_span){text->bytes, text->size}) : span_of("");
}
