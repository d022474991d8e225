openapi: 3.1.0
info:
  title: Saddle
  version: 1.0.0
  summary: Equilibria of two-player games.
  description: |
    POST a game to an endpoint and get JSON back. Both payoff matrices are m×n, rows are player 1's
    actions in both, and both players maximise. Indices count from 0. The same request gives the
    same bytes on the same build and machine, unless a time limit cut it short.

    An option goes in the query string, in a JSON body or in a form part, and only in one of them.
    Names match in any letter case. An unknown, repeated, conflicting or inapplicable one is a 400.

    Every GET route also answers HEAD, and every route answers a CORS preflight. An unknown path
    is a 404 (`not_found`), as a `Problem`.
  license:
    name: GNU General Public License v3.0 or later
    identifier: GPL-3.0-or-later
servers:
  - url: .
    description: The service that serves this file.
security:
  - {}
  - bearerKey: []
tags:
  - name: Games
    description: Each takes a game in any of the input formats.
  - name: Service
    description: Probes, metrics and pages.

paths:
  /classify:
    post:
      operationId: classify
      tags: [Games]
      summary: Is the game a zero-sum game in disguise?
      description: |
        Decides in time linear in the number of cells whether A + γB = 1uᵀ + v1ᵀ for some γ > 0.
        A yes comes with γ, u and v, and a no with a witness that can be checked by hand.
      parameters:
        - $ref: "#/components/parameters/tolerance"
        - $ref: "#/components/parameters/include_game"
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClassifyRequest" }
            examples:
              disguised:
                summary: Rock-paper-scissors in disguise
                value:
                  A: [[-5, -6, 10], [-1, -2, 2], [-9, 2, 6]]
                  B: [[8, 10, 6], [-5, -3, -1], [13, 9, 11]]
                  include_game: true
              general:
                summary: The battle of the sexes
                value:
                  A: [[3, 0], [0, 2]]
                  B: [[2, 0], [0, 3]]
          text/csv: &table
            schema: { $ref: "#/components/schemas/Table" }
            examples:
              numbers:
                summary: A zero-sum game
                value: "3,-1\n-2,1\n"
              pairs:
                summary: Labels, and a pair of payoffs in each cell
                value: ";opera;football\nopera;(3, 2);(0, 0)\nfootball;(0, 0);(2, 3)\n"
          text/plain: &text
            schema: { $ref: "#/components/schemas/GameText" }
            examples:
              gambit:
                summary: Gambit's .nfg
                value: "NFG 1 R \"Pennies\" { \"Even\" \"Odd\" } { 2 2 }\n\n1 -1 -1 1 -1 1 1 -1\n"
              lrsnash:
                summary: The input of lrsnash
                value: "2 2\n\n3 0\n0 2\n\n2 0\n0 3\n"
          application/octet-stream: &file
            schema: { $ref: "#/components/schemas/GameFile" }
          multipart/form-data: &form
            schema: { $ref: "#/components/schemas/GameForm" }
      responses:
        "200":
          description: The class, with its proof.
          headers: &timed
            Server-Timing: { $ref: "#/components/headers/Server-Timing" }
            X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Classification"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                disguised:
                  summary: Rock-paper-scissors in disguise
                  value:
                    class: strategically_zero_sum
                    zero_sum_equivalent: true
                    gamma: 2
                    u: [11, 14, 22]
                    v: [0, -22, 6]
                    residual: 0
                    game: [[-16, -20, -12], [-12, -16, -20], [-20, -12, -16]]
                general:
                  summary: The battle of the sexes
                  value:
                    class: general
                    zero_sum_equivalent: false
                    witness: [{ rows: [0, 1], columns: [0, 1], a: 5, b: 5 }]
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/TimeLimit" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /zerosum:
    post:
      operationId: zerosum
      tags: [Games]
      summary: Solve a game that is equivalent to a zero-sum one
      description: |
        Takes a game of any class but `general`, and returns an equilibrium of the game as it was
        sent. Under a looser `tolerance` the profile is as near to one as `epsilon` says. A symmetric
        zero-sum or constant-sum game gets p = q. If time runs out, the 422 carries the best profile
        so far as `result`.
      parameters:
        - $ref: "#/components/parameters/tolerance"
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/include_ranges"
        - $ref: "#/components/parameters/include_actions"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ZerosumRequest" }
            examples:
              fractions:
                summary: A zero-sum game, in fractions
                value:
                  A: [[3, -1], [-2, 1]]
                  row_labels: [up, down]
                  column_labels: [left, right]
                  exact: true
              ranking:
                summary: Rock-paper-scissors with scissors twice
                value:
                  A: [[0, -1, 1, 1], [1, 0, -1, -1], [-1, 1, 0, 0], [-1, 1, 0, 0]]
                  select: max_entropy
                  include_ranges: true
              batch:
                summary: Two games in one request
                x-query: batch=true
                value:
                  - A: [[1, -1], [-1, 1]]
                  - A: [[2, 3], [0, 1]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: An equilibrium.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Solution"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                fractions:
                  summary: A zero-sum game, in fractions
                  value:
                    class: zero_sum
                    method: simplex
                    value: 0.14285714285714285
                    p: [0.42857142857142855, 0.5714285714285714]
                    q: [0.2857142857142857, 0.7142857142857143]
                    payoffs: [0.14285714285714285, -0.14285714285714285]
                    is_equilibrium: true
                    epsilon: { well_supported: 0, nash: 0, relative: 0 }
                    exact:
                      value: 1/7
                      p: [3/7, 4/7]
                      q: [2/7, 5/7]
                      payoffs: [1/7, -1/7]
                      epsilon: "0"
                    row_labels: [up, down]
                    column_labels: [left, right]
                ranking:
                  summary: Rock-paper-scissors with scissors twice
                  value:
                    class: zero_sum
                    method: simplex
                    value: 0
                    p: [0.333333, 0.333333, 0.166667, 0.166667]
                    q: [0.333333, 0.333333, 0.166667, 0.166667]
                    payoffs: [0, 0]
                    is_equilibrium: true
                    epsilon: { well_supported: 0, nash: 0, relative: 0 }
                    selection: { rule: max_entropy, optimal: true }
                    unique: [false, false]
                    ranges:
                      - [[0.333333, 0.333333], [0.333333, 0.333333], [0, 0.333333], [0, 0.333333]]
                      - [[0.333333, 0.333333], [0.333333, 0.333333], [0, 0.333333], [0, 0.333333]]
                    ranges_complete: true
                batch:
                  summary: Two games in one request
                  value:
                    results:
                      - class: zero_sum
                        method: simplex
                        value: 0
                        p: [0.5, 0.5]
                        q: [0.5, 0.5]
                        payoffs: [0, 0]
                        is_equilibrium: true
                        epsilon: { well_supported: 0, nash: 0, relative: 0 }
                      - class: zero_sum
                        method: pure
                        value: 2
                        p: [1, 0]
                        q: [1, 0]
                        payoffs: [2, -2]
                        is_equilibrium: true
                        epsilon: { well_supported: 0, nash: 0, relative: 0 }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/NotZeroSum" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /approx:
    post:
      operationId: approx
      tags: [Games]
      summary: Approximate an equilibrium, with a proven bound
      description: |
        Takes any game, in polynomial time. A `general` game is replaced by the nearest zero-sum
        game under an affine transformation; the other classes are solved as by `/zerosum`.
      parameters:
        - $ref: "#/components/parameters/include_game"
        - $ref: "#/components/parameters/max_epsilon"
        - $ref: "#/components/parameters/include_actions"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ApproxRequest" }
            examples:
              general:
                summary: A general game
                value:
                  A: [[0, 5, 1], [3, 4, 1], [1, 2, 1]]
                  B: [[5, 1, 5], [4, 5, 0], [2, 3, 2]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: A profile, and a bound on its ε.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Approximation"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                general:
                  summary: A general game
                  value:
                    class: general
                    method: affine
                    p: [0.2, 0.8, 0]
                    q: [0.6, 0.4, 0]
                    payoffs: [3.12, 4.2]
                    is_equilibrium: false
                    epsilon: { well_supported: 1.4, nash: 0.28, relative: 0.4666666666666667, bound: 1.75 }
                    distance: 1.75
                    transform:
                      d1: [1, 2, 1]
                      d2: [1, 1, 2.25]
                      u: [-7.5, -1.5, -10]
                      v: [14.25, 12.75, 13.875]
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/EpsilonNotReached" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /solve:
    post:
      operationId: solve
      tags: [Games]
      summary: Find an equilibrium of any game
      description: |
        Searches until it has an equilibrium or has reached `max_epsilon`. If the time limit comes
        first, the reply is the best profile so far, with `timed_out: true`.
      parameters:
        - $ref: "#/components/parameters/max_epsilon"
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/include_actions"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SolveRequest" }
            examples:
              inspection:
                summary: A game with no pure equilibrium
                value:
                  A: [[0, 2], [1, 1], [-1, 0]]
                  B: [[1, 0], [2, 5], [0, 0]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: The best profile found.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Search"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                inspection:
                  summary: A game with no pure equilibrium
                  value:
                    class: general
                    method: lemke_howson
                    p: [0.75, 0.25, 0]
                    q: [0.5, 0.5]
                    payoffs: [1, 1.25]
                    is_equilibrium: true
                    epsilon: { well_supported: 0, nash: 0, relative: 0 }
                    timed_out: false
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/NotSolved" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /verify:
    post:
      operationId: verify
      tags: [Games]
      summary: Measure a profile of your own
      description: |
        Needs `p` and `q`. Each is divided by its sum, which may differ from 1 by 0.005 for each
        entry above 0 and by 0.05 at most. The reply holds them as they were used.
      parameters:
        - $ref: "#/components/parameters/p"
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/max_epsilon"
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/include_actions"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/VerifyRequest" }
            examples:
              mistaken:
                summary: A profile that is no equilibrium
                value:
                  A: [[3, -1], [-2, 1]]
                  p: [1/2, 1/2]
                  q: [1, 0]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: The profile, measured.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Verification"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                mistaken:
                  summary: A profile that is no equilibrium
                  value:
                    p: [0.5, 0.5]
                    q: [1, 0]
                    payoffs: [0.5, -0.5]
                    is_equilibrium: false
                    epsilon: { well_supported: 5, nash: 2.5, relative: 1 }
                    best_responses: [[0], [1]]
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/EpsilonNotReached" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /enumerate:
    post:
      operationId: enumerate
      tags: [Games]
      summary: List every extreme equilibrium
      description: |
        Reads the game exactly and works in rational arithmetic, for degenerate games too. The
        number of equilibria can grow exponentially, so this is for small games.
      parameters:
        - $ref: "#/components/parameters/max_equilibria"
        - $ref: "#/components/parameters/include_actions"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/EnumerateRequest" }
            examples:
              segment:
                summary: A segment of equilibria, by its two ends
                value:
                  A: [[1, 1]]
                  B: [[2, 2]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: The equilibria and their components.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Enumeration"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                segment:
                  summary: A segment of equilibria, by its two ends
                  value:
                    complete: true
                    equilibria:
                      - p: [1]
                        q: [0, 1]
                        payoffs: [1, 2]
                        is_equilibrium: true
                        epsilon: { well_supported: 0, nash: 0, relative: 0 }
                        exact: { p: ["1"], q: ["0", "1"], payoffs: ["1", "2"], epsilon: "0" }
                      - p: [1]
                        q: [1, 0]
                        payoffs: [1, 2]
                        is_equilibrium: true
                        epsilon: { well_supported: 0, nash: 0, relative: 0 }
                        exact: { p: ["1"], q: ["1", "0"], payoffs: ["1", "2"], epsilon: "0" }
                    components: [[0, 1]]
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/TimeLimit" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /dominance:
    post:
      operationId: dominance
      tags: [Games]
      summary: Remove dominated actions
      description: |
        Removes dominated actions, round by round, until none is left. Each step comes with the
        mixture that proves it. A strict round removes all dominated actions of both players.

        With `weak` the result depends on the order. The players take turns, player 1 first, and a
        round removes all of one player's dominated actions. A player who has none passes, which
        takes no round.
      parameters:
        - $ref: "#/components/parameters/weak"
        - $ref: "#/components/parameters/mixed"
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/DominanceRequest" }
            examples:
              dilemma:
                summary: The prisoner's dilemma
                value:
                  A: [[3, 0], [5, 1]]
                  B: [[3, 5], [0, 1]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: What survives, and why the rest does not.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Reduction"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                dilemma:
                  summary: The prisoner's dilemma
                  value:
                    surviving: [[1], [1]]
                    steps:
                      - { round: 1, player: 1, action: 0, by: [[1, 1]] }
                      - { round: 1, player: 2, action: 0, by: [[1, 1]] }
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/TimeLimit" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /correlated:
    post:
      operationId: correlated
      tags: [Games]
      summary: Find the best correlated equilibrium
      description: |
        A mediator draws a cell and tells each player their own action in it, and neither gains by
        disobeying. The reply is the draw with the greatest weighted sum of payoffs. If time runs out,
        it is the best one so far, with `timed_out: true`. A game may have a million cells, or four
        million with `coarse`.
      parameters:
        - $ref: "#/components/parameters/coarse"
        - $ref: "#/components/parameters/weights"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/CorrelatedRequest" }
            examples:
              chicken:
                summary: Chicken
                value:
                  A: [[6, 2], [7, 0]]
                  B: [[6, 7], [2, 0]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: A distribution over the cells.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Correlation"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                chicken:
                  summary: Chicken
                  value:
                    cells: [[0, 0, 0.5], [0, 1, 0.25], [1, 0, 0.25]]
                    payoffs: [5.25, 5.25]
                    epsilon: 0
                    is_equilibrium: true
                    optimal: true
                    bound: 10.5
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/TimeLimit" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /stackelberg:
    post:
      operationId: stackelberg
      tags: [Games]
      summary: Find the best strategy to commit to
      description: |
        The leader commits to a mixed strategy. The follower sees it, plays a best response, and
        breaks ties in the leader's favour.
      parameters:
        - $ref: "#/components/parameters/leader"
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/include_actions"
        - $ref: "#/components/parameters/minimize"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/StackelbergRequest" }
            examples:
              commitment:
                summary: Commitment raises the payoff from 2 to 3.5
                value:
                  A: [[2, 4], [1, 3]]
                  B: [[1, 0], [0, 1]]
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: The commitment, and the reply to it.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Commitment"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                commitment:
                  summary: Commitment raises the payoff from 2 to 3.5
                  value:
                    p: [0.5, 0.5]
                    q: [0, 1]
                    payoffs: [3.5, 0.5]
                    leader: 1
                    epsilon: 0
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/TimeLimit" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /parse:
    post:
      operationId: parse
      tags: [Games]
      summary: Show how a body is read
      description: |
        Returns the game as JSON, and solves nothing.
      parameters:
        - $ref: "#/components/parameters/exact"
        - $ref: "#/components/parameters/time_limit"
        - $ref: "#/components/parameters/batch"
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/cells"
        - $ref: "#/components/parameters/labels"
        - $ref: "#/components/parameters/layout"
        - $ref: "#/components/parameters/diagonal"
        - $ref: "#/components/parameters/separator"
        - $ref: "#/components/parameters/totals"
        - $ref: "#/components/parameters/comments"
        - $ref: "#/components/parameters/payoff_columns"
        - $ref: "#/components/parameters/sheet"
        - $ref: "#/components/parameters/orient"
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ParseRequest" }
            examples:
              pairs:
                summary: Pairs of payoffs, read exactly
                value:
                  payoffs: [[[0.1, 2], [1/3, 0]]]
                  exact: true
          text/csv: *table
          text/plain: *text
          application/octet-stream: *file
          multipart/form-data: *form
      responses:
        "200":
          description: The game.
          headers: *timed
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/ParsedGame"
                  - $ref: "#/components/schemas/BatchReply"
              examples:
                pairs:
                  summary: Pairs of payoffs, read exactly
                  value:
                    format: json
                    rows: 1
                    columns: 2
                    A: [[1/10, 1/3]]
                    B: [["2", "0"]]
        "400": { $ref: "#/components/responses/BadRequest" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/ForbiddenOrigin" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "408": { $ref: "#/components/responses/RequestTimeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedMediaType" }
        "422": { $ref: "#/components/responses/TimeLimit" }
        "500": { $ref: "#/components/responses/SolverFailed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /healthz:
    get:
      operationId: health
      tags: [Service]
      summary: Is the process alive?
      security: []
      responses:
        "200":
          description: It is. The probe never waits for a solver.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Probe" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }

  /readyz:
    get:
      operationId: readiness
      tags: [Service]
      summary: Does the service take new work?
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Probe" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }
        "503": { $ref: "#/components/responses/Unavailable" }

  /metrics:
    get:
      operationId: metrics
      tags: [Service]
      summary: Metrics for Prometheus
      responses:
        "200":
          description: Requests, latencies, the queue, workers, memory and engine fallbacks.
          content:
            text/plain:
              schema: { type: string }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }

  /openapi.yaml:
    get:
      operationId: description
      tags: [Service]
      summary: This description
      security: []
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/yaml:
              schema: { type: string }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }

  /openapi.json:
    get:
      operationId: descriptionAsJson
      tags: [Service]
      summary: This description, as JSON
      security: []
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/json:
              schema: { type: object, additionalProperties: true }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }

  /docs:
    get:
      operationId: reference
      tags: [Service]
      summary: This description, as a page
      security: []
      responses:
        "200":
          description: The reference, with examples that can be run.
          content:
            text/html:
              schema: { type: string }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }

  /:
    get:
      operationId: page
      tags: [Service]
      summary: A web page that solves games
      security: []
      responses:
        "200":
          description: The page.
          content:
            text/html:
              schema: { type: string }
        "405": { $ref: "#/components/responses/MethodNotAllowed" }

components:
  securitySchemes:
    bearerKey:
      type: http
      scheme: bearer
      description: Needed only if the service was started with `--api-key-file`.

  parameters:
    time_limit:
      name: time_limit
      in: query
      schema: { $ref: "#/components/schemas/TimeLimit" }
    tolerance:
      name: tolerance
      in: query
      schema: { $ref: "#/components/schemas/Tolerance" }
    include_game:
      name: include_game
      in: query
      schema: { $ref: "#/components/schemas/IncludeGame" }
    max_epsilon:
      name: max_epsilon
      in: query
      schema: { $ref: "#/components/schemas/MaxEpsilon" }
    exact:
      name: exact
      in: query
      schema: { $ref: "#/components/schemas/Exact" }
    max_equilibria:
      name: max_equilibria
      in: query
      schema: { $ref: "#/components/schemas/MaxEquilibria" }
    format:
      name: format
      in: query
      schema: { $ref: "#/components/schemas/Format" }
    decimal:
      name: decimal
      in: query
      schema: { $ref: "#/components/schemas/Decimal" }
    cells:
      name: cells
      in: query
      schema: { $ref: "#/components/schemas/Cells" }
    labels:
      name: labels
      in: query
      schema: { $ref: "#/components/schemas/Labels" }
    select:
      name: select
      in: query
      schema: { $ref: "#/components/schemas/Select" }
    include_ranges:
      name: include_ranges
      in: query
      schema: { $ref: "#/components/schemas/IncludeRanges" }
    include_actions:
      name: include_actions
      in: query
      schema: { $ref: "#/components/schemas/IncludeActions" }
    minimize:
      name: minimize
      in: query
      schema: { $ref: "#/components/schemas/Minimize" }
    weak:
      name: weak
      in: query
      schema: { $ref: "#/components/schemas/Weak" }
    mixed:
      name: mixed
      in: query
      schema: { $ref: "#/components/schemas/Mixed" }
    coarse:
      name: coarse
      in: query
      schema: { $ref: "#/components/schemas/Coarse" }
    leader:
      name: leader
      in: query
      schema: { $ref: "#/components/schemas/Leader" }
    batch:
      name: batch
      in: query
      schema: { $ref: "#/components/schemas/Batch" }
    layout:
      name: layout
      in: query
      schema: { $ref: "#/components/schemas/Layout" }
    diagonal:
      name: diagonal
      in: query
      schema: { $ref: "#/components/schemas/Diagonal" }
    separator:
      name: separator
      in: query
      schema: { $ref: "#/components/schemas/Separator" }
    totals:
      name: totals
      in: query
      schema: { $ref: "#/components/schemas/Totals" }
    comments:
      name: comments
      in: query
      schema: { $ref: "#/components/schemas/Comments" }
    payoff_columns:
      name: payoff_columns
      in: query
      schema: { $ref: "#/components/schemas/PayoffColumns" }
    sheet:
      name: sheet
      in: query
      schema: { $ref: "#/components/schemas/Sheet" }
    orient:
      name: orient
      in: query
      schema: { $ref: "#/components/schemas/Orient" }
    weights:
      name: weights
      in: query
      description: The objective's weight on each player's payoff. Either may be negative.
      schema: { type: string, default: "1,1", examples: ["1,0"] }
    p:
      name: p
      in: query
      description: A probability for each row, separated by commas.
      schema: { type: string, examples: ["1/3,2/3"] }
    q:
      name: q
      in: query
      description: A probability for each column, separated by commas.
      schema: { type: string, examples: ["1/3,2/3"] }

  headers:
    Server-Timing:
      description: Milliseconds spent in each phase.
      required: true
      schema:
        type: string
        examples: ["decode;dur=0.02, queue;dur=0.01, solve;dur=0.05, encode;dur=0.01"]
    X-Request-Id:
      description: Names the request in the service's log.
      required: true
      schema: { type: string }

  responses:
    BadRequest:
      description: The body, the game or an option is at fault.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 400 }
              code: { enum: [invalid_option, invalid_game, malformed_body] }
          example:
            type: about:blank
            title: Bad Request
            status: 400
            code: invalid_option
            detail: Unknown field `time_limt`. Did you mean `time_limit`?
            pointer: /time_limt
    Unauthorized:
      description: The service asks for a key, and none or a wrong one was sent.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
        WWW-Authenticate:
          required: true
          schema: { type: string, pattern: ^Bearer }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 401 }
              code: { enum: [unauthorized] }
          example:
            type: about:blank
            title: Unauthorized
            status: 401
            code: unauthorized
            detail: Send a key in the Authorization header, after the word Bearer.
    ForbiddenOrigin:
      description: The request came from a page on an origin that `--cors-origin` does not allow.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 403 }
              code: { enum: [forbidden_origin] }
          example:
            type: about:blank
            title: Forbidden
            status: 403
            code: forbidden_origin
            detail: Pages on this origin may not call the service.
    MethodNotAllowed:
      description: The path was called with another method.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
        Allow:
          required: true
          schema: { type: string }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 405 }
              code: { enum: [method_not_allowed] }
          example:
            type: about:blank
            title: Method Not Allowed
            status: 405
            code: method_not_allowed
            detail: This path takes POST.
    RequestTimeout:
      description: The upload was too slow.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 408 }
              code: { enum: [request_timeout] }
          example:
            type: about:blank
            title: Request Timeout
            status: 408
            code: request_timeout
            detail: The body arrived too slowly.
    TooLarge:
      description: The request passes a limit, and sending it again will not help.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 413 }
              code: { enum: [too_large] }
          example:
            type: about:blank
            title: Content Too Large
            status: 413
            code: too_large
            detail: The game has more than 25000000 cells.
            limit: 25000000
            flag: --max-cells
    UnsupportedMediaType:
      description: The body is a kind of file, or has an encoding, that is not read.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 415 }
              code: { enum: [unsupported_media_type] }
          example:
            type: about:blank
            title: Unsupported Media Type
            status: 415
            code: unsupported_media_type
            detail: The file is an .xls workbook. Save the sheet as CSV, and send that.
    TimeLimit:
      description: The time limit passed before there was an answer, or a game of a batch failed.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 422 }
              code: { enum: [time_limit, batch_incomplete] }
          example:
            type: about:blank
            title: Unprocessable Content
            status: 422
            code: time_limit
            detail: There was no answer within 30 s. Raise `time_limit`.
    NotZeroSum:
      description: The game is `general`, `select` does not fit it, time ran out, or a game of a batch failed.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 422 }
              code: { enum: [not_zero_sum, selection_not_possible, time_limit, batch_incomplete] }
          example:
            type: about:blank
            title: Unprocessable Content
            status: 422
            code: not_zero_sum
            detail: The game is not equivalent to a zero-sum game, as `witness` shows.
            witness: [{ rows: [0, 1], columns: [0, 1], a: 5, b: 5 }]
    EpsilonNotReached:
      description: The profile misses `max_epsilon`, time ran out before there was one, or a game of a batch failed.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 422 }
              code: { enum: [epsilon_not_reached, time_limit, batch_incomplete] }
          example:
            type: about:blank
            title: Unprocessable Content
            status: 422
            code: epsilon_not_reached
            detail: The well-supported epsilon is 5, above the `max_epsilon` of 0.1.
            result:
              p: [0.5, 0.5]
              q: [1, 0]
              payoffs: [0.5, -0.5]
              is_equilibrium: false
              epsilon: { well_supported: 5, nash: 2.5, relative: 1 }
              best_responses: [[0], [1]]
    NotSolved:
      description: The profile misses `max_epsilon`, `select` does not fit the game, time ran out before there was a profile, or a game of a batch failed.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 422 }
              code: { enum: [epsilon_not_reached, selection_not_possible, time_limit, batch_incomplete] }
          example:
            type: about:blank
            title: Unprocessable Content
            status: 422
            code: selection_not_possible
            detail: The game is not symmetric. The rules any and welfare fit it.
    SolverFailed:
      description: No answer passed its check. This is always a bug.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 500 }
              code: { enum: [solver_failed] }
          example:
            type: about:blank
            title: Internal Server Error
            status: 500
            code: solver_failed
            detail: No answer passed its check.
    Unavailable:
      description: The service is full or is shutting down. Only this is worth a retry.
      headers:
        X-Request-Id: { $ref: "#/components/headers/X-Request-Id" }
        Retry-After:
          description: Seconds to wait.
          required: true
          schema: { type: integer, minimum: 0 }
      content:
        application/problem+json:
          schema:
            allOf: [{ $ref: "#/components/schemas/Problem" }]
            properties:
              status: { const: 503 }
              code: { enum: [busy, draining] }
          example:
            type: about:blank
            title: Service Unavailable
            status: 503
            code: busy
            detail: The queue is full. Try again shortly.

  schemas:
    # ---- Options ----
    TimeLimit:
      description: |
        Seconds from the end of the upload, queueing included. The default is 30, or 5 for `/solve`
        and `/enumerate`. A value above the service's `--max-time` counts as that.
      type: number
      exclusiveMinimum: 0
    Tolerance:
      description: |
        The absolute residual, in A's units, to accept as zero. By default only rounding error is.
        It conflicts with `exact`.
      type: number
      minimum: 0
    IncludeGame:
      description: Also return player 1's matrix of the zero-sum game, as `game`.
      type: boolean
      default: false
    MaxEpsilon:
      description: |
        Reply 422 unless `epsilon.well_supported` is at most this; 0 asks for `is_equilibrium`.
        With `exact`, the fraction `exact.epsilon` is compared instead.
      type: number
      minimum: 0
    Exact:
      description: Use rational arithmetic. A JSON number means its shortest decimal, so 0.1 is 1/10.
      type: boolean
      default: false
    MaxEquilibria:
      description: Cut the list short at this many.
      type: integer
      minimum: 1
      maximum: 1000000000
      default: 10000
    Select:
      description: |
        Which equilibrium, where there are several. A rule that does not fit the game is a 422.

        - `max_entropy`: the most even one, for every class but `general`.
        - `symmetric`: p = q, where B = Aᵀ up to what changes no best response.
        - `welfare`: the greatest sum of payoffs, from `/solve` only.
      type: string
      enum: [any, max_entropy, symmetric, welfare]
      default: any
    IncludeRanges:
      description: Also return `ranges` and `unique`.
      type: boolean
      default: false
    IncludeActions:
      description: Also return `action_payoffs` and `shortfalls`.
      type: boolean
      default: false
    Minimize:
      description: |
        The entries are costs. With one matrix, player 1 pays player 2. Values, payoffs and the
        bounds on them come back as costs.
      type: boolean
      default: false
    Weak:
      description: Also remove an action when another choice is never worse and sometimes better.
      type: boolean
      default: false
    Mixed:
      description: A mixture of actions may dominate.
      type: boolean
      default: true
    Coarse:
      description: Players may deviate only before they hear the mediator's advice.
      type: boolean
      default: false
    Leader:
      description: The player who commits.
      type: integer
      enum: [1, 2]
      default: 1
    Batch:
      description: |
        The body holds many games: a JSON array of requests, JSON Lines, or a .npy of shape
        (k, m, n) or (k, 2, m, n). This option goes only in the query string. The other options
        there apply to each game, and `time_limit` and the limits on cells and memory to the whole.
      type: boolean
      default: false
    Format:
      description: The body's format. By default it is recognised from the content.
      type: string
      enum: [json, csv, literal, xlsx, nfg, lrs, npy, npz]
    Decimal:
      description: The decimal mark of a table, where the content leaves doubt.
      type: string
      enum: [point, comma]
    Cells:
      description: Whether each cell of a table or an array holds one payoff or two, where the content leaves doubt.
      type: string
      enum: [numbers, pairs]
    Labels:
      description: Whose labels a table holds, where the content leaves doubt.
      type: string
      enum: [none, rows, columns, both]
    Layout:
      description: |
        Whether a table is a grid, or has a line for each cell: the row's action, the column's
        action, and one or two payoffs.
      type: string
      enum: [matrix, long]
    Diagonal:
      description: |
        The payoff of a blank, `-` or `x` diagonal. By default it is half the sum of mirrored cells,
        if that is constant.
      type: string
      examples: ["0", "50%"]
    Separator:
      description: What parts the cells of a table, where the content leaves doubt.
      type: string
      enum: [tab, semicolon, bar, comma, space]
    Totals:
      description: Whether a table's last row or column is a margin of totals or averages, to pass over.
      type: string
      enum: [none, row, column, both]
    Comments:
      description: Whether a line of a table that starts with `#` is a comment.
      type: string
      enum: [hash, none]
      default: hash
    PayoffColumns:
      description: |
        How many columns at the right of a table parted by spaces hold payoffs. The words before
        them are the row's label.
      type: integer
      minimum: 1
    Sheet:
      description: |
        A workbook's sheet, or an array of a .npz. By default it is the only one that holds a
        table, or two that are named A and B.
      type: string
    Orient:
      description: What the outer keys are in the nested objects of pandas' `to_json`.
      type: string
      enum: [columns, index]

    # ---- Requests ----
    Entry:
      description: A number, or a string that holds a decimal or a fraction.
      type: [number, string]
      examples: [0.25, 1/3]
    Entries:
      type: array
      minItems: 1
      items: { $ref: "#/components/schemas/Entry" }
    Matrix:
      description: Rows of equal length.
      type: array
      minItems: 1
      items: { $ref: "#/components/schemas/Entries" }
    PairMatrix:
      description: Rows of equal length, with the payoffs of players 1 and 2 in each cell.
      type: array
      minItems: 1
      items:
        type: array
        minItems: 1
        items: { type: array, minItems: 2, maxItems: 2, items: { $ref: "#/components/schemas/Entry" } }
    Names:
      description: A label for each action.
      type: array
      items: { type: string }
    Labelled:
      description: Labels are optional, and replies echo them.
      type: object
      properties:
        row_labels: { $ref: "#/components/schemas/Names" }
        column_labels: { $ref: "#/components/schemas/Names" }
    Game:
      description: Either `A`, with `B` unless the game is zero-sum, or `payoffs`.
      allOf: [{ $ref: "#/components/schemas/Labelled" }]
      type: object
      properties:
        A: { $ref: "#/components/schemas/Matrix" }
        B: { $ref: "#/components/schemas/Matrix" }
        payoffs: { $ref: "#/components/schemas/PairMatrix" }
        time_limit: { $ref: "#/components/schemas/TimeLimit" }
        format: { $ref: "#/components/schemas/Format" }
      oneOf:
        - required: [A]
        - required: [payoffs]
    BareGame:
      description: The payoffs alone, with any options in the query string.
      anyOf:
        - $ref: "#/components/schemas/Matrix"
        - $ref: "#/components/schemas/PairMatrix"
    BatchRequest:
      description: With `batch`, a request for each game.
      type: array
      items: { type: object, additionalProperties: true }
    ClassifyRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            tolerance: { $ref: "#/components/schemas/Tolerance" }
            include_game: { $ref: "#/components/schemas/IncludeGame" }
            exact: { $ref: "#/components/schemas/Exact" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    ZerosumRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            tolerance: { $ref: "#/components/schemas/Tolerance" }
            exact: { $ref: "#/components/schemas/Exact" }
            select: { $ref: "#/components/schemas/Select" }
            include_ranges: { $ref: "#/components/schemas/IncludeRanges" }
            include_actions: { $ref: "#/components/schemas/IncludeActions" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    ApproxRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            include_game: { $ref: "#/components/schemas/IncludeGame" }
            max_epsilon: { $ref: "#/components/schemas/MaxEpsilon" }
            include_actions: { $ref: "#/components/schemas/IncludeActions" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    SolveRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            max_epsilon: { $ref: "#/components/schemas/MaxEpsilon" }
            exact: { $ref: "#/components/schemas/Exact" }
            select: { $ref: "#/components/schemas/Select" }
            include_actions: { $ref: "#/components/schemas/IncludeActions" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    VerifyRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            p: { $ref: "#/components/schemas/Entries" }
            q: { $ref: "#/components/schemas/Entries" }
            max_epsilon: { $ref: "#/components/schemas/MaxEpsilon" }
            exact: { $ref: "#/components/schemas/Exact" }
            include_actions: { $ref: "#/components/schemas/IncludeActions" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    EnumerateRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            max_equilibria: { $ref: "#/components/schemas/MaxEquilibria" }
            include_actions: { $ref: "#/components/schemas/IncludeActions" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    DominanceRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            weak: { $ref: "#/components/schemas/Weak" }
            mixed: { $ref: "#/components/schemas/Mixed" }
            exact: { $ref: "#/components/schemas/Exact" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    CorrelatedRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            coarse: { $ref: "#/components/schemas/Coarse" }
            weights: { $ref: "#/components/schemas/Entries" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    StackelbergRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            leader: { $ref: "#/components/schemas/Leader" }
            exact: { $ref: "#/components/schemas/Exact" }
            include_actions: { $ref: "#/components/schemas/IncludeActions" }
            minimize: { $ref: "#/components/schemas/Minimize" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    ParseRequest:
      oneOf:
        - allOf: [{ $ref: "#/components/schemas/Game" }]
          type: object
          properties:
            exact: { $ref: "#/components/schemas/Exact" }
          unevaluatedProperties: false
        - $ref: "#/components/schemas/BareGame"
        - $ref: "#/components/schemas/BatchRequest"
    Table:
      description: |
        Cells separated by commas, semicolons, tabs or spaces, with or without labels. A table of
        numbers is a zero-sum game; a cell may instead hold a pair, such as `(3, 1)`.
      type: string
    GameText:
      description: |
        A table, a Gambit .nfg file, the input of lrsnash, or matrices as Python, MATLAB, Julia, R or
        LaTeX write them.
      type: string
    GameFile:
      description: |
        A NumPy .npy or .npz, an .xlsx workbook, or a file of any other format, compressed with gzip
        or not. The content decides, whatever the media type.
      type: string
      contentMediaType: application/octet-stream
    GameForm:
      description: A file for each player. Further parts are options, as text.
      type: object
      required: [A]
      properties:
        A: { $ref: "#/components/schemas/GameFile" }
        B: { $ref: "#/components/schemas/GameFile" }
      additionalProperties: { type: string }

    # ---- Replies ----
    Readings:
      description: Ways to read the body. The same body with an entry's `options` gives that game.
      type: array
      minItems: 1
      items:
        type: object
        required: [options, rows, columns, A]
        properties:
          options:
            description: To add to the request.
            type: object
            additionalProperties: { type: string }
          rows: { description: Player 1's actions., type: integer, minimum: 1 }
          columns: { description: Player 2's actions., type: integer, minimum: 1 }
          A: { $ref: "#/components/schemas/Matrix", description: "The top left, up to 4×4." }
          B: { $ref: "#/components/schemas/Matrix", description: "Likewise, if there are two matrices." }
    AboutInput:
      allOf: [{ $ref: "#/components/schemas/Labelled" }]
      type: object
      properties:
        notes:
          description: |
            Present when text was passed over, a cell was filled in, or a convention chose between
            readings. There are at most 20, and then one that counts the rest.
          type: array
          minItems: 1
          items:
            type: object
            required: [code, detail]
            properties:
              code:
                description: |
                  The kind of note. Later releases may add kinds.

                  - Text that was left out: `title`, `comment`, `footer`, `caption`, `totals`, and `passed_over` for any other.
                  - How cells were read: `percent`, `currency`, `accounting` (brackets for a minus), `emphasis`, `pairs`, `fraction`.
                  - How a table was read: `labels` (numbers taken for labels), `long_layout`, `wrapped`, `diagonal` (blanks filled in).
                  - `convention`: a usual meaning was assumed, such as the order of two matrices.
                  - `ambiguous`: the body could be another game. See `readings`.
                  - `more_notes`: counts those that were left out.
                type: string
              detail: { description: "What was done, in words.", type: string, minLength: 1 }
              line: { description: Counted from 1., type: integer, minimum: 1 }
              readings: { $ref: "#/components/schemas/Readings", description: "With `ambiguous`, the other ways to read the body." }
    BatchResults:
      description: For each game in order, the reply or the problem that it would have got alone.
      type: array
      items: { type: object, additionalProperties: true }
    BatchReply:
      description: With `batch`.
      type: object
      required: [results]
      properties:
        results: { $ref: "#/components/schemas/BatchResults" }
    Numbers:
      type: array
      items: { type: number }
    Probabilities:
      type: array
      minItems: 1
      items: { type: number, minimum: 0, maximum: 1 }
    Indices:
      type: array
      items: { type: integer, minimum: 0 }
    IndexPair:
      allOf: [{ $ref: "#/components/schemas/Indices" }]
      type: array
      minItems: 2
      maxItems: 2
    Fraction:
      description: In lowest terms.
      type: string
      pattern: ^-?[0-9]+(/[0-9]+)?$
      examples: [3/7, "-2"]
    Fractions:
      type: array
      items: { $ref: "#/components/schemas/Fraction" }
    ZeroSumGame:
      description: With `include_game`, player 1's matrix of the zero-sum game.
      type: array
      items: { $ref: "#/components/schemas/Numbers" }
    Class:
      description: |
        The first that fits. `separable` means that A or B is a row term plus a column term.
      type: string
      enum: [zero_sum, constant_sum, separable, strategically_zero_sum, general]
    Witness:
      description: |
        Cross differences that no γ > 0 cancels. With rows [i, k] and columns [j, l],
        a = A[i][j] − A[i][l] − A[k][j] + A[k][l], and b is the same of B.
      type: array
      minItems: 1
      maxItems: 2
      items:
        type: object
        required: [rows, columns, a, b]
        properties:
          rows: { $ref: "#/components/schemas/IndexPair" }
          columns: { $ref: "#/components/schemas/IndexPair" }
          a: { type: number }
          b: { type: number }
    Classification:
      allOf: [{ $ref: "#/components/schemas/AboutInput" }]
      type: object
      required: [class, zero_sum_equivalent]
      properties:
        class: { $ref: "#/components/schemas/Class" }
        zero_sum_equivalent: { type: boolean }
        gamma: { type: number, exclusiveMinimum: 0 }
        u: { $ref: "#/components/schemas/Numbers", description: One for each column. }
        v: { $ref: "#/components/schemas/Numbers", description: One for each row. }
        residual:
          description: The most by which a cell misses A + γB = 1uᵀ + v1ᵀ.
          type: number
          minimum: 0
        pure_equilibrium:
          $ref: "#/components/schemas/IndexPair"
          description: Row and column, for a `separable` game.
        witness: { $ref: "#/components/schemas/Witness" }
        exact:
          type: object
          required: [gamma, u, v]
          properties:
            gamma: { $ref: "#/components/schemas/Fraction" }
            u: { $ref: "#/components/schemas/Fractions" }
            v: { $ref: "#/components/schemas/Fractions" }
        game: { $ref: "#/components/schemas/ZeroSumGame" }
      if: { properties: { zero_sum_equivalent: { const: true } } }
      then: { required: [gamma, u, v, residual] }
      else: { required: [witness] }
    Epsilon:
      description: How far the profile is from an equilibrium of the game as it was sent.
      type: object
      required: [well_supported, nash, relative]
      properties:
        well_supported:
          description: The most by which a played action falls short of a best response.
          type: number
          minimum: 0
        nash:
          description: The most that either player gains by deviating.
          type: number
          minimum: 0
        relative:
          description: |
            The larger of the players' well-supported shortfalls, each divided by that player's
            spread: the largest range within a column of A, or within a row of B.
          type: number
          minimum: 0
        bound:
          description: From `/approx` only. Proven, and never below `well_supported`.
          type: number
          minimum: 0
    ByAction:
      type: array
      minItems: 2
      maxItems: 2
      items: { $ref: "#/components/schemas/Numbers" }
    FractionsByAction:
      type: array
      minItems: 2
      maxItems: 2
      items: { $ref: "#/components/schemas/Fractions" }
    Payoffs:
      description: What players 1 and 2 expect.
      type: array
      minItems: 2
      maxItems: 2
      items: { type: number }
    Strategies:
      type: object
      required: [p, q, payoffs]
      properties:
        p: { $ref: "#/components/schemas/Probabilities", description: One for each row. }
        q: { $ref: "#/components/schemas/Probabilities", description: One for each column. }
        payoffs: { $ref: "#/components/schemas/Payoffs" }
        action_payoffs:
          $ref: "#/components/schemas/ByAction"
          description: With `include_actions`, what each row earns against q, and each column against p.
        shortfalls:
          $ref: "#/components/schemas/ByAction"
          description: With `include_actions`, how far each of those trails the player's best.
        exact:
          description: The same in fractions, with the option `exact` and always from `/enumerate`.
          type: object
          required: [p, q, payoffs, epsilon]
          properties:
            value: { $ref: "#/components/schemas/Fraction" }
            p: { $ref: "#/components/schemas/Fractions" }
            q: { $ref: "#/components/schemas/Fractions" }
            payoffs: { $ref: "#/components/schemas/Fractions" }
            epsilon: { $ref: "#/components/schemas/Fraction", description: Well-supported. }
            action_payoffs: { $ref: "#/components/schemas/FractionsByAction" }
            shortfalls: { $ref: "#/components/schemas/FractionsByAction" }
    Profile:
      allOf: [{ $ref: "#/components/schemas/Strategies" }]
      type: object
      required: [is_equilibrium, epsilon]
      properties:
        is_equilibrium:
          description: |
            No played action falls short of a best response by more than 1e-9 of the expected
            absolute difference between the two actions' payoffs, plus 1e-15 of their expected size.
          type: boolean
        epsilon: { $ref: "#/components/schemas/Epsilon" }
    Solution:
      allOf:
        - $ref: "#/components/schemas/Profile"
        - $ref: "#/components/schemas/AboutInput"
      type: object
      required: [class, method]
      properties:
        class: { $ref: "#/components/schemas/Class" }
        method:
          description: The step that produced the profile. Later releases may add to these.
          type: string
          enum:
            - pure
            - interior_point
            - simplex
            - exact_pivoting
            - affine
            - lemke_howson
            - difference_game
            - polish
            - splitting
        value:
          description: Player 1's payoff, where the class is `zero_sum` or `constant_sum`.
          type: number
        selection:
          description: With `select`.
          type: object
          required: [rule, optimal]
          properties:
            rule: { description: As it was asked for., type: string }
            optimal: { description: It is proven that the profile is the rule's choice., type: boolean }
            bound: { description: "For `welfare`: no equilibrium has a better sum of payoffs.", type: number }
        unique:
          description: |
            With `max_entropy` or `include_ranges`, whether each player has only one optimal
            strategy. It is false where that was not proven.
          type: array
          minItems: 2
          maxItems: 2
          items: { type: boolean }
        ranges:
          description: |
            With `include_ranges`, for each player and action, the least and the most probability
            over all optimal strategies.
          type: array
          minItems: 2
          maxItems: 2
          items:
            type: array
            items: { $ref: "#/components/schemas/Probabilities" }
        ranges_complete:
          description: |
            False if the time ran out or a range was not proven. Some ranges are then too wide, and
            none too narrow.
          type: boolean
        timed_out: { $ref: "#/components/schemas/TimedOut" }
      if: { properties: { class: { enum: [zero_sum, constant_sum] } } }
      then: { required: [value] }
    Approximation:
      allOf: [{ $ref: "#/components/schemas/Solution" }]
      type: object
      properties:
        epsilon: { allOf: [{ $ref: "#/components/schemas/Epsilon" }], required: [bound] }
        distance:
          description: The largest absolute entry of A·diag(d1) + diag(d2)·B − 1uᵀ − v1ᵀ.
          type: number
          minimum: 0
        transform:
          description: "`d1` and `u` have an entry for each column, `d2` and `v` for each row."
          type: object
          required: [d1, d2, u, v]
          properties:
            d1: { $ref: "#/components/schemas/Numbers" }
            d2: { $ref: "#/components/schemas/Numbers" }
            u: { $ref: "#/components/schemas/Numbers" }
            v: { $ref: "#/components/schemas/Numbers" }
        game: { $ref: "#/components/schemas/ZeroSumGame" }
      if: { properties: { class: { const: general } } }
      then: { required: [distance, transform] }
    Search:
      allOf: [{ $ref: "#/components/schemas/Solution" }]
      type: object
      required: [timed_out]
      properties:
        timed_out: { $ref: "#/components/schemas/TimedOut" }
    TimedOut:
      description: |
        The time limit cut some step short, so a longer one may give a better answer. It is absent
        when false, except from `/solve`.
      type: boolean
    Verification:
      allOf:
        - $ref: "#/components/schemas/Profile"
        - $ref: "#/components/schemas/AboutInput"
      type: object
      required: [best_responses]
      properties:
        best_responses:
          description: The rows that are best against q, and the columns that are best against p.
          type: array
          minItems: 2
          maxItems: 2
          items: { $ref: "#/components/schemas/Indices" }
    Enumeration:
      allOf: [{ $ref: "#/components/schemas/AboutInput" }]
      type: object
      required: [complete, equilibria, components]
      properties:
        complete:
          description: False if `time_limit` or `max_equilibria` cut the list short.
          type: boolean
        equilibria:
          type: array
          items: { allOf: [{ $ref: "#/components/schemas/Profile" }], required: [exact] }
        components:
          description: For each connected set of equilibria, indices into `equilibria`.
          type: array
          items: { $ref: "#/components/schemas/Indices" }
    Mixture:
      description: Pairs of an action and its weight.
      type: array
      minItems: 1
      items: { type: array, minItems: 2, maxItems: 2, items: { $ref: "#/components/schemas/Entry" } }
    Reduction:
      allOf: [{ $ref: "#/components/schemas/AboutInput" }]
      type: object
      required: [surviving, steps]
      properties:
        surviving:
          description: The rows that are left, and the columns.
          type: array
          minItems: 2
          maxItems: 2
          items: { $ref: "#/components/schemas/Indices" }
        steps:
          description: The removals, in order.
          type: array
          items:
            type: object
            required: [round, player, action, by]
            properties:
              round: { description: Counted from 1., type: integer, minimum: 1 }
              player: { description: Whose action it is., type: integer, enum: [1, 2] }
              action: { description: The row or column., type: integer, minimum: 0 }
              by:
                $ref: "#/components/schemas/Mixture"
                description: The mixture that dominates it, as pairs of an action and its weight.
              exact:
                description: With the option `exact`, the same in fractions.
                type: object
                required: [by]
                properties:
                  by: { $ref: "#/components/schemas/Mixture" }
    Correlation:
      allOf: [{ $ref: "#/components/schemas/AboutInput" }]
      type: object
      required: [cells, payoffs, epsilon, is_equilibrium, optimal, bound]
      properties:
        cells:
          description: Row, column and probability, for each cell that can be drawn.
          type: array
          minItems: 1
          items: { type: array, minItems: 3, maxItems: 3, items: { type: number, minimum: 0 } }
        payoffs: { $ref: "#/components/schemas/Payoffs" }
        epsilon: { description: The most that any deviation gains., type: number, minimum: 0 }
        is_equilibrium: { description: No deviation gains more than rounding explains., type: boolean }
        optimal: { description: It is proven that none has a better objective., type: boolean }
        bound: { description: No correlated equilibrium has a better objective than this., type: number }
        timed_out: { $ref: "#/components/schemas/TimedOut" }
    Commitment:
      allOf:
        - $ref: "#/components/schemas/Strategies"
        - $ref: "#/components/schemas/AboutInput"
      type: object
      required: [leader, epsilon]
      properties:
        leader: { $ref: "#/components/schemas/Leader" }
        epsilon: { description: How far the follower's action trails their best., type: number, minimum: 0 }
    ParsedGame:
      description: With `exact` the entries are fractions in strings. A zero-sum game has no `B`.
      allOf: [{ $ref: "#/components/schemas/AboutInput" }]
      type: object
      required: [format, rows, columns, A]
      properties:
        format: { $ref: "#/components/schemas/Format" }
        rows: { type: integer, minimum: 1 }
        columns: { type: integer, minimum: 1 }
        A: { $ref: "#/components/schemas/Matrix" }
        B: { $ref: "#/components/schemas/Matrix" }
    Probe:
      type: object
      required: [status]
      properties:
        status: { type: string, const: ok }
    Problem:
      description: An error, as in RFC 9457. Branch on `code`; the wording of `detail` may change.
      type: object
      required: [type, title, status, code, detail]
      properties:
        type: { type: string, const: "about:blank" }
        title: { type: string }
        status: { type: integer }
        code:
          type: string
          enum:
            - malformed_body
            - invalid_game
            - invalid_option
            - unauthorized
            - forbidden_origin
            - not_found
            - method_not_allowed
            - request_timeout
            - too_large
            - unsupported_media_type
            - not_zero_sum
            - epsilon_not_reached
            - selection_not_possible
            - batch_incomplete
            - time_limit
            - solver_failed
            - busy
            - draining
        detail: { description: The cause and the remedy., type: string, minLength: 1 }
        pointer:
          description: The place in the body, or the option, as a JSON pointer.
          type: string
          pattern: ^/
          examples: [/A/2/1]
        line: { description: Counted from 1., type: integer, minimum: 1 }
        column: { description: Counted from 1., type: integer, minimum: 1 }
        limit: { description: The limit that was passed., type: number }
        flag: { description: The service's flag that raises the limit., type: string }
        witness: { $ref: "#/components/schemas/Witness" }
        readings: { $ref: "#/components/schemas/Readings" }
        results: { $ref: "#/components/schemas/BatchResults" }
        result:
          description: |
            With `epsilon_not_reached`, the reply that `max_epsilon` held back. With `time_limit` from
            `/zerosum`, the best profile so far.
          anyOf:
            - $ref: "#/components/schemas/Solution"
            - $ref: "#/components/schemas/Approximation"
            - $ref: "#/components/schemas/Search"
            - $ref: "#/components/schemas/Verification"
      allOf:
        - $ref: "#/components/schemas/AboutInput"
        - if: { properties: { code: { const: not_zero_sum } } }
          then: { required: [witness] }
        - if: { properties: { code: { const: epsilon_not_reached } } }
          then: { required: [result] }
        - if: { properties: { code: { const: batch_incomplete } } }
          then: { required: [results] }
