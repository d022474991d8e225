/* General-sum games from economics, in whole numbers. Their equilibria rest on ties. */
#ifndef TESTS_SUPPORT_MARKETS_H
#define TESTS_SUPPORT_MARKETS_H

#include "tests/support/games.h"

typedef enum {
    MARKET_FIRST_PRICE,
    MARKET_ALL_PAY,
    MARKET_BERTRAND,
    MARKET_ATTRITION,
    MARKET_SALES,
    MARKET_EDGEWORTH,
    MARKET_COUNT
} market_kind;

/* An action is a bid, a price or a time to quit. */
test_game game_market(market_kind kind, size_t actions);

#endif
