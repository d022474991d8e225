/* The steps that several endpoints share. */
#include "api/endpoints/endpoint.h"

#include "api/text/decimal.h"
#include "api/text/number.h"

#include <math.h>
#include <string.h>

bool call_accept(api_call *call, saddle_status status) {
    if (problem_unless_ok(&call->error, status)) {
        return true;
    }
    const char *reason = call->result.reason;
    if (reason && (status == SADDLE_INVALID || status == SADDLE_TOO_LARGE ||
                   status == SADDLE_NOT_SELECTABLE)) {
        problem_set(&call->error, call->error.code, "%s", reason);
    }
    return false;
}

/* With the limit as it was written: 0.1 is 1/10. */
static bool is_exactly_within(mpq_srcptr epsilon, const char *text) {
    number written;
    if (number_scan(text, strlen(text), 0, &written) != NUMBER_OK) {
        return false;
    }
    mpq_t limit;
    mpq_init(limit);
    number_to_exact(&written, limit);
    bool within = mpq_cmp(epsilon, limit) <= 0;
    mpq_clear(limit);
    return within;
}

static bool is_within(const saddle_profile *profile, const option_value *limit) {
    if (profile->exact_epsilon) {
        return is_exactly_within(profile->exact_epsilon, limit->text);
    }
    return limit->number > 0 ? profile->well_supported <= limit->number : profile->is_equilibrium;
}

static const char *remedy_for(const api_call *call) {
    if (call->result.profile.is_equilibrium && !call->settings.exact) {
        return "It is an equilibrium but for rounding, which max_epsilon=0 accepts.";
    }
    return call->request->endpoint->is_search ? "A longer `time_limit` may find a better one."
                                              : "/solve searches for a better one.";
}

bool call_pass_gate(api_call *call) {
    const option_value *limit = &call->options.of[OPTION_MAX_EPSILON];
    const saddle_profile *profile = &call->result.profile;
    if (!limit->given || is_within(profile, limit)) {
        return true;
    }
    call->has_answer = true;
    char epsilon[DECIMAL_SIZE] = "too large to print";
    if (isfinite(profile->well_supported)) {
        decimal_print(profile->well_supported, epsilon);
    }
    return problem_set(&call->error, PROBLEM_EPSILON_NOT_REACHED,
                       "The well-supported epsilon is %s, above the `max_epsilon` of %s. The "
                       "profile is in `result`. %s",
                       epsilon, limit->text, remedy_for(call));
}

bool call_read_list(api_call *call, option_id id, size_t count, const char *what,
                    input_vector *list) {
    const input_field *field = &call->options.of[id].field;
    if (!input_read_vector(&call->in, &call->reading, field, list, &call->error)) {
        bool lacks_place = call->error.code == PROBLEM_INVALID_OPTION && !call->error.pointer[0];
        return lacks_place && problem_at_field(&call->error, field->name);
    }
    if (list->count != count) {
        problem_set(&call->error, PROBLEM_INVALID_OPTION,
                    "`%s` needs one %s, which makes %zu, but it has %zu.", field->name, what, count,
                    list->count);
        return problem_at_field(&call->error, field->name);
    }
    return true;
}

void call_write_selection(const api_call *call, writer *json) {
    const saddle_selection *selection = &call->result.selection;
    saddle_rule rule = call->settings.select;
    if (call->options.of[OPTION_SELECT].given) {
        write_object(json, "selection");
        write_string(json, "rule", option_rule_name(rule));
        write_bool(json, "optimal",
                   rule == SADDLE_SELECT_ANY ? call->result.profile.is_equilibrium
                                             : selection->optimal);
        if (rule == SADDLE_SELECT_WELFARE) {
            write_number(json, "bound", selection->bound);
        }
        write_object_end(json);
    }
    if (rule == SADDLE_SELECT_MAX_ENTROPY || call->settings.include_ranges) {
        write_array(json, "unique");
        write_bool(json, NULL, selection->unique[0]);
        write_bool(json, NULL, selection->unique[1]);
        write_array_end(json);
    }
}

void call_write_timed_out(const api_call *call, writer *json) {
    if (call->result.timed_out) {
        write_bool(json, "timed_out", true);
    }
}

void call_write_game(const api_call *call, writer *json) {
    const saddle_game *game = &call->in.game;
    if (call->result.zero_sum_game) {
        write_matrix(json, "game", call->result.zero_sum_game, game->rows, game->columns);
    }
}
