#include "api/reply/members.h"

void write_strategies(writer *json, const saddle_game *game, const saddle_profile *profile) {
    write_numbers(json, "p", profile->p, game->rows);
    write_numbers(json, "q", profile->q, game->columns);
    write_numbers(json, "payoffs", profile->payoffs, 2);
}

static void write_figures(writer *json, const saddle_game *game, const saddle_profile *profile,
                          const double *bound) {
    write_strategies(json, game, profile);
    write_bool(json, "is_equilibrium", profile->is_equilibrium);
    write_object(json, "epsilon");
    write_number(json, "well_supported", profile->well_supported);
    write_number(json, "nash", profile->nash);
    write_number(json, "relative", profile->relative);
    if (bound) {
        write_number(json, "bound", *bound);
    }
    write_object_end(json);
}

/* A list for each player: of the fractions if they are given, or else of the numbers. */
static void write_by_action(writer *json, const char *key, const saddle_game *game,
                            double *const numbers[2], mpq_ptr const fractions[2]) {
    write_array(json, key);
    for (size_t player = 0; player < 2; player++) {
        if (fractions) {
            write_fractions(json, NULL, fractions[player], actions_of(game, player));
        } else {
            write_numbers(json, NULL, numbers[player], actions_of(game, player));
        }
    }
    write_array_end(json);
}

void write_profile_extras(writer *json, const saddle_game *game, const saddle_profile *profile,
                          bool has_value) {
    if (profile->action_payoffs[0]) {
        write_by_action(json, "action_payoffs", game, profile->action_payoffs, NULL);
        write_by_action(json, "shortfalls", game, profile->shortfalls, NULL);
    }
    if (!profile->exact_p) {
        return;
    }
    write_object(json, "exact");
    if (has_value) {
        write_fraction(json, "value", profile->exact_payoffs);
    }
    write_fractions(json, "p", profile->exact_p, game->rows);
    write_fractions(json, "q", profile->exact_q, game->columns);
    write_fractions(json, "payoffs", profile->exact_payoffs, 2);
    write_fraction(json, "epsilon", profile->exact_epsilon);
    if (profile->exact_action_payoffs[0]) {
        write_by_action(json, "action_payoffs", game, NULL, profile->exact_action_payoffs);
        write_by_action(json, "shortfalls", game, NULL, profile->exact_shortfalls);
    }
    write_object_end(json);
}

void write_profile(writer *json, const saddle_game *game, const saddle_profile *profile) {
    write_figures(json, game, profile, NULL);
    write_profile_extras(json, game, profile, false);
}

void write_solution(writer *json, const saddle_game *game, const saddle_result *result,
                    const double *bound) {
    saddle_class kind = result->classification.kind;
    bool has_value = kind == SADDLE_ZERO_SUM || kind == SADDLE_CONSTANT_SUM;
    write_string(json, "class", saddle_class_name(kind));
    write_string(json, "method", saddle_method_name(result->method));
    if (has_value) {
        write_number(json, "value", result->profile.payoffs[0]);
    }
    write_figures(json, game, &result->profile, bound);
    write_profile_extras(json, game, &result->profile, has_value);
}

void write_index_lists(writer *json, const char *key, const saddle_index_list *lists,
                       size_t count) {
    write_array(json, key);
    for (size_t i = 0; i < count && !json->failed; i++) {
        write_indices(json, NULL, lists[i].indices, lists[i].count);
    }
    write_array_end(json);
}

void write_witness(writer *json, const saddle_classification *classification) {
    write_array(json, "witness");
    for (size_t i = 0; i < classification->witness_count; i++) {
        const saddle_witness *witness = &classification->witness[i];
        write_object(json, NULL);
        write_indices(json, "rows", witness->rows, 2);
        write_indices(json, "columns", witness->columns, 2);
        write_number(json, "a", witness->a);
        write_number(json, "b", witness->b);
        write_object_end(json);
    }
    write_array_end(json);
}

static void write_names(writer *json, const char *key, const input_labels *labels) {
    if (labels->count == 0) {
        return;
    }
    write_array(json, key);
    for (size_t i = 0; i < labels->count && !json->failed; i++) {
        write_text(json, NULL, labels->names[i].bytes, labels->names[i].size);
    }
    write_array_end(json);
}

void write_labels(writer *json, const input *in) {
    write_names(json, "row_labels", &in->row_labels);
    write_names(json, "column_labels", &in->column_labels);
}

void write_problem(writer *json, const problem *error) {
    const problem_kind *kind = problem_kind_of(error->code);
    write_string(json, "type", "about:blank");
    write_string(json, "title", kind->title);
    write_count(json, "status", kind->status);
    write_string(json, "code", kind->name);
    write_string(json, "detail", error->detail);
    if (error->pointer[0]) {
        write_string(json, "pointer", error->pointer);
    }
    if (error->line > 0) {
        write_count(json, "line", error->line);
    }
    if (error->column > 0) {
        write_count(json, "column", error->column);
    }
    if (error->limit > 0) {
        write_number(json, "limit", error->limit);
    }
    if (error->flag) {
        write_string(json, "flag", error->flag);
    }
}
