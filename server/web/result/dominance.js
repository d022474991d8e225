// Dominated actions, struck out round by round.

/** @import {Analysis, Ask} from "../analysis.js" */
/** @import {Step} from "../api.js" */
/** @import {Game} from "../game.js" */
import { element, fill } from "../dom.js";
import { actionName } from "../game.js";
import { isShort, percent } from "../numbers.js";
import { Pager } from "../widgets.js";
import { payoffsIn, smallTable } from "./small-table.js";
import { coloured } from "./strategies.js";

const ROUNDS_ON_A_PAGE = 3;

/**
 * @param {Game} game
 * @param {Step} step
 */
function reason(game, step) {
  /** @type {(action: number) => HTMLElement} */
  const name = (action) => coloured(step.player - 1, actionName(game, step.player - 1, action));
  const fractions = step.exact?.by.map(([, weight]) => weight);
  const terms = step.by.flatMap(([action, weight], k) => [
    k > 0 && " + ",
    step.by.length > 1 && `${fractions?.every(isShort) ? fractions[k] : percent(weight)} `,
    name(action),
  ]);
  return element("li", {}, name(step.action), " is dominated by ", ...terms, ".");
}

/**
 * The game as the round finds it, with what the round removes struck out.
 * @param {Game} game
 * @param {Step[]} steps
 * @param {number} round
 */
function roundView(game, steps, round) {
  /** @type {(player: number, action: number) => number} */
  const lastRound = (player, action) =>
    steps.find((step) => step.player === player + 1 && step.action === action)?.round ?? Infinity;
  const [rows, columns] = game.labels.map((names, player) =>
    [...names.keys()].filter((action) => lastRound(player, action) >= round),
  );
  const title = `Round ${round}`;
  const reasons = steps.filter((step) => step.round === round).map((step) => reason(game, step));
  return element(
    "div",
    { class: "round" },
    element("h3", {}, title),
    smallTable(
      game,
      title,
      [rows, columns],
      payoffsIn(game),
      (player, action) => lastRound(player, action) === round,
    ),
    element("ul", {}, ...reasons),
  );
}

/**
 * @param {Analysis} analysis
 * @param {Ask} ask
 * @param {boolean} weak
 */
export async function dominanceView({ game, arithmetic }, ask, weak) {
  const options = weak ? { ...arithmetic, weak: "true" } : arithmetic;
  const { steps, surviving } = await ask("dominance", options);
  if (steps.length === 0) {
    return [element("p", {}, "No action is dominated, by another or by a mixture of others.")];
  }
  const rounds = [...new Set(steps.map(({ round }) => round))];
  const page = element("div", { class: "stack" });
  const pager = new Pager("rounds", ROUNDS_ON_A_PAGE, (start, end) =>
    fill(page, ...rounds.slice(start, end).map((round) => roundView(game, steps, round))),
  );
  pager.show(rounds.length);
  const [rows, columns] = surviving.map((actions, player) =>
    coloured(player, actions.map((action) => actionName(game, player, action)).join(", ")),
  );
  const caveat = weak
    ? "Removing weakly dominated actions can lose equilibria, and another order may leave others."
    : "Every Nash equilibrium lies within these.";
  return [
    page,
    pager.node,
    element("p", {}, "That leaves ", rows, " against ", columns, `. ${caveat}`),
  ];
}
