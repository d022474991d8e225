// One profile in words and pictures: each player's strategy, and how good it is.

/** @import {Profile} from "../api.js" */
/** @import {Game} from "../game.js" */
/** @import {Side} from "../profile.js" */
import { element } from "../dom.js";
import { actionName, sizeOf } from "../game.js";
import { figure, percent, rounded } from "../numbers.js";
import { strategyOf } from "../profile.js";
import { hint } from "../widgets.js";

/** With more actions than this, a table takes the place of the bars. */
const MOST_BARS = 8;

/** @param {Game} game */
export function fitsBars(game) {
  return Math.max(...sizeOf(game)) <= MOST_BARS;
}

/**
 * @param {number} player
 * @param {string} text
 */
export function coloured(player, text) {
  return element("span", { class: `player-${player + 1}` }, text);
}

/** @param {{payoffs: number[], exact?: {payoffs: string[]}}} outcome */
export function payoffPair({ payoffs, exact }) {
  const [a, b] = payoffs.map((x, player) => coloured(player, figure(x, exact?.payoffs[player])));
  return [a, ", ", b];
}

/**
 * The actions that are played, with their probabilities unless there is only one.
 * @param {Game} game
 * @param {Pick<Profile, "p" | "q" | "exact">} profile
 * @param {number} player
 */
export function mixtureOf(game, profile, player) {
  const played = strategyOf(profile, player).filter((entry) => entry.played);
  const items = played.map(({ action, probability, fraction }) =>
    element(
      "li",
      {},
      played.length > 1 && coloured(player, `${fraction ?? percent(probability)} `),
      element("bdi", {}, actionName(game, player, action)),
    ),
  );
  return element("ul", { class: "mixture" }, ...items);
}

/**
 * @param {string} name
 * @param {Side["actions"][number]} entry
 */
function bar(name, { probability, fraction, played }) {
  const length = element("span");
  length.style.width = `${100 * probability}%`;
  return element(
    "li",
    played ? {} : { class: "unplayed" },
    element("bdi", {}, name),
    " ",
    element("b", {}, fraction ?? percent(probability)),
    " ",
    fraction && element("small", {}, percent(probability)),
    element("span", { class: "track" }, length),
  );
}

/**
 * @param {Game} game
 * @param {Profile} profile
 * @param {Side} side
 * @param {number} player
 */
function playerColumn(game, profile, { actions, payoff }, player) {
  const name = `Player ${player + 1}`;
  const bars = () => actions.map((entry) => bar(actionName(game, player, entry.action), entry));
  const count = actions.filter(({ played }) => played).length;
  const amount = figure(payoff, profile.exact?.payoffs[player]);
  return element(
    "div",
    { class: `strategy player-${player + 1}`, role: "group", "aria-label": `${name}’s strategy` },
    element("h3", {}, name),
    fitsBars(game)
      ? element("ul", { class: "bars" }, ...bars())
      : hint(`Plays ${count} of ${actions.length} actions.`),
    element("p", { class: "payoff" }, "Expected payoff ", element("b", {}, amount)),
  );
}

/**
 * @param {Game} game
 * @param {Profile} profile
 * @param {Side[]} sides
 */
export function strategiesView(game, profile, sides) {
  const columns = sides.map((side, player) => playerColumn(game, profile, side, player));
  return element("div", { class: "strategies" }, ...columns);
}

/** @param {Profile} profile */
function epsilonSentence({ is_equilibrium, epsilon }) {
  if (is_equilibrium) {
    const rounding = epsilon.well_supported > 0 ? ", to within rounding" : "";
    return `Every action played is a best response${rounding}, so neither player gains by switching.`;
  }
  return (
    "Each action played falls short of a best response by at most ε, and neither player gains " +
    `more than ${rounded(epsilon.nash)} by switching.`
  );
}

/** @param {Profile} profile */
export function qualityView(profile) {
  const { well_supported, bound } = profile.epsilon;
  const isRounding = profile.is_equilibrium && well_supported > 0;
  return element(
    "p",
    { class: "quality" },
    element("b", {}, isRounding ? "ε ≈ 0" : `ε = ${rounded(well_supported)}`),
    bound !== undefined && `, with a proven bound of ${rounded(bound)}`,
    `. ${epsilonSentence(profile)}`,
  );
}
