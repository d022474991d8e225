/* The lists of a reply as tables, with the actions named. */
#ifndef SERVER_CLI_TABLES_H
#define SERVER_CLI_TABLES_H

#include "server/cli/view.h"

/* Prints whichever of the reply's lists there are: strategies, equilibria, steps, cells, payoffs
 * and a batch's results. */
void tables_print(view *page);

#endif
