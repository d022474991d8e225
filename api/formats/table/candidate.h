/* A frame that might be the table's, and what speaks against it. */
#ifndef API_FORMATS_TABLE_CANDIDATE_H
#define API_FORMATS_TABLE_CANDIDATE_H

#include "api/formats/table/sample.h"

/* Costs add up, and the cheapest frame is taken. A frame with a faulty row competes too: so a
 * slip of the finger is reported, and not explained away by an odd reading. */
enum {
    COST_SURE = -12,   /* evidence shows that numbers are labels */
    COST_EVEN = 0,     /* a tie is refused */
    COST_POSSIBLE = 2, /* numbers stay payoffs, and the reply tells of the doubt */
    COST_DOUBT = 4,    /* the widest lead that leaves a doubt */
    COST_LOOSE = 5,    /* a header whose words match the columns only in number */
    COST_TITLE = 10,   /* for each line that is passed over */
    COST_UNLIKELY = 12,
    COST_FAULT = 20, /* for each row that does not fit */
    COST_ODD = 24,   /* less likely than a fault */
    COST_NEVER = 1 << 20
};

typedef enum {
    CORNER_FILLED,  /* or there are no row labels */
    CORNER_MISSING, /* the header is one cell short */
    CORNER_BLANK    /* the header leaves room for row labels, or names them apart */
} corner_kind;

typedef struct {
    table_frame frame;
    size_t header, body; /* rows of the head; the first only if the frame has a header */
    corner_kind corner;
    bool is_aligned; /* between spaces: each label stands over its column */
    bool is_odd;     /* it fits only with labels that are more likely faulty payoffs */
    bool is_headed_by_words;
    bool needs_width;         /* it fits only with the option `payoff_columns` */
    bool takes_numbers;       /* for labels, on less than proof */
    const char *off_diagonal; /* a row between spaces whose blank is not the diagonal's */
    size_t faults;
    int cost;
} candidate;

/* Finds how the header gives one label to each column. False if it cannot. */
bool candidate_fit_header(candidate *reading, const table_head *head, const table_sample *sample);

/* For a frame that skips the diagonal: whether the text shows that it should. */
bool candidate_fit_diagonal(candidate *reading, const table_head *head, const table_sample *sample);

/* Between spaces: whether each column of payoffs lines up. */
bool sample_is_aligned(const table_sample *sample);

/* The cost of the lines above the payoffs that are not labels. */
int candidate_weigh_titles(const candidate *reading, const table_head *head,
                           const table_sample *sample);

/* The cost of the labels. Also completes the frame with what they are like. */
int candidate_weigh_labels(candidate *reading, const table_head *head, const table_sample *sample);

#endif
