/* Lines whose labels end at another mark than the one between their payoffs. They are copied with
 * one separator throughout, line for line. */
#ifndef API_FORMATS_TABLE_JOINED_H
#define API_FORMATS_TABLE_JOINED_H

#include "api/formats/table/head.h"

/* Whether the first cell of each row is a label and a payoff, as in `Up: 3, -1`. Where it could as
 * well be a label alone, as in `Bid 10, -1`, the other reading is only proposed. */
bool joined_labels_hold_payoffs(const table_head *head);

/* Opens the reader on a copy in which the separator follows each such label. */
bool joined_part_labels(reader *in, char separator);

/* Whether the lines name both actions of a cell, as in `(U, L): 3, 2` or `U vs L: 3`. */
bool joined_has_profiles(const table_head *head);

/* Opens the reader on a copy in the long layout, with tabs. */
bool joined_part_profiles(reader *in);

/* Whether each row's label is to be read as two actions, as in `U-L,3,2`. That takes the option
 * `layout`, and is otherwise proposed. */
bool joined_labels_hold_actions(const table_head *head);

/* Opens the reader on a copy with the separator between those actions. */
bool joined_part_actions(reader *in, char separator);

#endif
