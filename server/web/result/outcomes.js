// The plot of payoff pairs: what is possible, what a mediator can reach, and what commitment gains.

/** @import {Analysis, Ask} from "../analysis.js" */
/** @import {Replies} from "../api.js" */
/** @import {Game} from "../game.js" */
/** @import {Point} from "./plot.js" */
import { postBatch } from "../api.js";
import { element } from "../dom.js";
import { actionName, gameToJson } from "../game.js";
import { percent } from "../numbers.js";
import { profilesOf, settled } from "../profile.js";
import { hint, scroller, tableHead, tableRow } from "../widgets.js";
import { Plot, axisFor } from "./plot.js";
import { convexHull, traceRegion } from "./region.js";
import { coloured, mixtureOf, payoffPair } from "./strategies.js";

/** Of the mediator's cells, the likeliest are listed. */
const MOST_CELLS = 6;

/**
 * @param {Analysis} analysis
 * @param {number[]} extents Of the plot.
 * @param {AbortSignal} signal
 */
async function correlatedRegion({ game, requester }, extents, signal) {
  const json = gameToJson(game);
  const { options } = requester("correlated");
  let isWhole = true;
  /** @param {Point[]} directions */
  const furthest = async (directions) => {
    const requests = directions.map((weights) => ({ A: json.A, B: json.B, weights }));
    const replies = await postBatch("correlated", requests, options, signal);
    isWhole &&= replies.every(({ optimal }) => optimal);
    return replies.map(({ payoffs }) => payoffs);
  };
  const corners = await traceRegion(furthest, extents);
  return { corners, isWhole };
}

/**
 * @param {Game} game
 * @param {Replies["correlated"]} correlation
 */
function adviceOf(game, { cells }) {
  const likeliest = [...cells].sort((x, y) => y[2] - x[2]).slice(0, MOST_CELLS);
  const items = likeliest.map(([i, j, probability]) =>
    element(
      "li",
      {},
      cells.length > 1 && `${percent(probability)} `,
      ...[coloured(0, actionName(game, 0, i)), ", ", coloured(1, actionName(game, 1, j))],
    ),
  );
  const rest = cells.length - items.length;
  return element(
    "ul",
    { class: "mixture" },
    ...items,
    rest > 0 && element("li", {}, `and ${rest} more`),
  );
}

/**
 * @param {Game} game
 * @param {Replies["correlated"]} correlation
 * @param {Replies["stackelberg"][]} commitments
 */
function outcomeTable(game, correlation, commitments) {
  /** @type {(outcome: Parameters<typeof payoffPair>[0]) => HTMLElement} */
  const payoffs = (outcome) => element("span", {}, ...payoffPair(outcome));
  const rows = commitments.map((commitment, player) =>
    tableRow(
      `Player ${player + 1} commits`,
      mixtureOf(game, commitment, player),
      payoffs(commitment),
    ),
  );
  const mediated = tableRow("A mediator’s best", adviceOf(game, correlation), payoffs(correlation));
  const body = element("tbody", {}, mediated, ...rows);
  const table = element(
    "table",
    { class: "list outcomes" },
    tableHead("Outcome", "Play", "Payoffs"),
    body,
  );
  return scroller("Table of outcomes", table);
}

/**
 * @param {Analysis} analysis
 * @param {number[][][]} numbers
 * @param {Ask} ask
 * @param {AbortSignal} signal
 */
export async function outcomesView(analysis, numbers, ask, signal) {
  const [A, B] = numbers.map((matrix) => matrix.flat());
  const axes = [axisFor("Player 1’s payoff", A), axisFor("Player 2’s payoff", B)];
  const correlation = await ask("correlated");
  correlation.payoffs = numbers.map((matrix, player) => {
    const size = correlation.cells.reduce((sum, [i, j, x]) => sum + x * Math.abs(matrix[i][j]), 0);
    return settled(correlation.payoffs[player], size);
  });
  const commitments = [];
  for (const leader of ["1", "2"]) {
    commitments.push(await ask("stackelberg", { ...analysis.arithmetic, leader }));
  }
  const extents = axes.map(({ low, high }) => high - low);
  const { corners, isWhole } = await correlatedRegion(analysis, extents, signal);

  const plot = new Plot("Pairs of payoffs, as in the tables of equilibria and of outcomes", axes);
  plot.draw("polygon", "feasible", convexHull(A.map((a, k) => [a, B[k]])));
  plot.draw("polygon", "correlated", corners);
  plot.markEquilibria(profilesOf(analysis), ({ payoffs }) => payoffs);
  // Rings of two sizes, since a commitment often falls on an equilibrium, or on the other.
  commitments.forEach(({ payoffs }, k) =>
    plot.dot(`commitment player-${k + 1}`, payoffs, 8 + 3 * k),
  );
  return [
    plot.figure([
      ["nash", "Nash equilibrium"],
      ["correlated", "Correlated equilibria"],
      ["feasible", "All outcomes"],
      ["commitment player-1", "Player 1 commits"],
      ["commitment player-2", "Player 2 commits"],
    ]),
    outcomeTable(analysis.game, correlation, commitments),
    hint(
      "In a correlated equilibrium a mediator draws a cell and tells each player their own action, ",
      "and neither gains by disobeying. A player who commits shows their strategy first, and the ",
      "other responds, breaking ties in the first one’s favour.",
      !(isWhole && correlation.optimal) && " The work was cut short, so a mediator may reach more.",
    ),
  ];
}
