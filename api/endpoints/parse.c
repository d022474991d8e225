/* POST /parse: the game as it was read, in JSON. */
#include "api/endpoints/endpoint.h"

static void write_payoffs(writer *json, const char *key, const saddle_game *game,
                          const double *payoffs, mpq_srcptr exact) {
    if (!exact) {
        write_matrix(json, key, payoffs, game->rows, game->columns);
        return;
    }
    write_array(json, key);
    for (size_t i = 0; i < game->rows && !json->failed; i++) {
        write_fractions(json, NULL, exact + i * game->columns, game->columns);
    }
    write_array_end(json);
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_game *game = &call->in.game;
    write_string(json, "format", call->in.format);
    write_count(json, "rows", game->rows);
    write_count(json, "columns", game->columns);
    write_payoffs(json, "A", game, game->a, game->exact_a);
    if (game->b) {
        write_payoffs(json, "B", game, game->b, game->exact_b);
    }
}

const api_endpoint parse_endpoint = {
    .path = "/parse",
    .summary = "Show how the game is read",
    .options = TAKES(OPTION_EXACT),
    .write = write_reply,
};
