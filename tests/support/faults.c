#include "tests/support/faults.h"

#include "tests/support/check.h"

typedef struct {
    size_t refuse_at, reservations, held;
    size_t cancel_at, checks;
} fault_counter;

static bool reserve(void *context, size_t bytes) {
    fault_counter *counter = context;
    if (++counter->reservations == counter->refuse_at) {
        return false;
    }
    counter->held += bytes;
    return true;
}

static void release(void *context, size_t bytes) {
    ((fault_counter *)context)->held -= bytes;
}

static bool cancelled(void *context) {
    fault_counter *counter = context;
    return counter->cancel_at > 0 && ++counter->checks >= counter->cancel_at;
}

/* Moves the fault later and later, until the operation ends before it. */
static void sweep(public_operation call, const saddle_game *game, saddle_settings settings,
                  saddle_status fault) {
    bool by_refusal = fault == SADDLE_NO_MEMORY;
    bool fault_hit = true;
    for (size_t at = 1; fault_hit; at++) {
        fault_counter counter = {.refuse_at = by_refusal ? at : 0,
                                 .cancel_at = by_refusal ? 0 : at};
        settings.limits = (saddle_limits){0, cancelled, reserve, release, &counter};
        saddle_result result;
        saddle_status status = call(game, &settings, &result);
        /* A deadline at the same point would hand the profile over as the best so far. */
        assert_true(call != saddle_zerosum || !result.profile.exact_p == !result.profile.exact_q);
        saddle_result_clear(&result);
        assert_int_equal(counter.held, 0);
        fault_hit = (by_refusal ? counter.reservations : counter.checks) >= at;
        if (status != (fault_hit ? fault : SADDLE_OK) || (at == 1 && !fault_hit)) {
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
