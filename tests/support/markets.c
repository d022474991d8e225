#include "tests/support/markets.h"

static int least(int x, int y) {
    return x < y ? x : y;
}

/* Twice the sales of a firm that can serve only part of the demand. */
static int rationed_sales(int n, int own, int other) {
    int capacity = 11 * n / 20;
    int demand = n - own;
    if (own == other) {
        return least(2 * capacity, demand);
    }
    int left = own < other ? demand : demand - least(capacity, demand);
    return 2 * least(capacity, left);
}

/* A prize has two halves, so that a draw can share it. */
static int payoff(market_kind kind, int n, int player, int own, int other) {
    int if_higher = 2 * (own > other) + (own == other);
    int if_lower = 2 - if_higher;
    switch (kind) {
    case MARKET_FIRST_PRICE:
        return ((player == 0 ? n : 3 * n / 4) - own) * if_higher;
    case MARKET_ALL_PAY:
        return (n + 1 + player) * if_higher - 2 * own;
    case MARKET_BERTRAND:
        return (own - (player == 0 ? 1 : n / 4)) * (n - own) * if_lower;
    case MARKET_ATTRITION:
        return (n - player) * if_higher - 3 * least(own, other);
    case MARKET_SALES:
        return (own + 2) * (2 + 3 * if_lower);
    default:
        return own * rationed_sales(n, own, other);
    }
}

test_game game_market(market_kind kind, size_t actions) {
    test_game game = game_blank(actions, actions, true);
    int n = (int)actions;
    for (int k = 0; k < n * n; k++) {
        game.a[k] = payoff(kind, n, 0, k / n, k % n);
        game.b[k] = payoff(kind, n, 1, k % n, k / n);
    }
    return game;
}
