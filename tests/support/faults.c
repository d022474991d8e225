#include "tests/support/faults.h"

#include "tests/support/check.h"

typedef struct {
    size_t refuse_at, reservations, held;
    size_t cancel_at, checks;
} ledger;

static bool reserve(void *context, size_t bytes) {
    ledger *books = context;
    if (++books->reservations == books->refuse_at) {
        return false;
    }
    books->held += bytes;
    return true;
}

static void release(void *context, size_t bytes) {
    ((ledger *)context)->held -= bytes;
}

static bool cancelled(void *context) {
    ledger *books = context;
    return books->cancel_at > 0 && ++books->checks >= books->cancel_at;
}

/* Moves the fault later and later, until the operation ends before it. */
static void sweep(public_operation call, const saddle_game *game, saddle_settings settings,
                  saddle_status fault) {
    bool by_refusal = fault == SADDLE_NO_MEMORY;
    bool struck = true;
    for (size_t at = 1; struck; at++) {
        ledger books = {.refuse_at = by_refusal ? at : 0, .cancel_at = by_refusal ? 0 : at};
        settings.limits = (saddle_limits){0, cancelled, reserve, release, &books};
        saddle_result result;
        saddle_status status = call(game, &settings, &result);
        saddle_result_clear(&result);
        assert_int_equal(books.held, 0);
        struck = (by_refusal ? books.reservations : books.checks) >= at;
        if (status != (struck ? fault : SADDLE_OK) || (at == 1 && !struck)) {
            fail_msg("%zu × %zu, fault %zu: %s", game->rows, game->columns, at,
                     saddle_status_name(status));
        }
    }
}

void sweep_allocations(public_operation call, const saddle_game *game, saddle_settings settings) {
    sweep(call, game, settings, SADDLE_NO_MEMORY);
}

void sweep_cancellations(public_operation call, const saddle_game *game, saddle_settings settings) {
    sweep(call, game, settings, SADDLE_CANCELLED);
}
