// The part of a result that says what kind of game it is, and why.

/** @import {Analysis} from "../analysis.js" */
/** @import {Classification, Witness} from "../api.js" */
/** @import {Game} from "../game.js" */
/** @import {Topic} from "./folds.js" */
import { element } from "../dom.js";
import { figure, rounded } from "../numbers.js";
import { payoffsIn, smallTable } from "./small-table.js";
import { coloured } from "./strategies.js";

const KINDS = {
  zero_sum: {
    title: "A zero-sum game",
    reason:
      "What one player wins, the other loses. Every equilibrium gives player 1 the same payoff, " +
      "the value of the game.",
  },
  constant_sum: {
    title: "A constant-sum game",
    reason: "The two payoffs have the same sum in every cell, so it is played as a zero-sum game.",
  },
  separable: {
    title: "A separable game",
    reason:
      "For at least one player, the gain from switching actions is the same whatever the other " +
      "does. That player has an action that is always best, and with the other’s best response " +
      "it makes an equilibrium.",
  },
  strategically_zero_sum: {
    title: "A zero-sum game in disguise",
    reason: "It has the same equilibria as a zero-sum game, although its payoffs do not cancel.",
  },
  general: {
    title: "A general game, not zero-sum",
    reason: "The players’ interests are not strictly opposed, even in disguise.",
  },
};

/**
 * @param {Game} game
 * @param {Classification} classification
 */
function disguise(game, { gamma = 1, exact, game: equivalent }) {
  const actions = game.labels.map((names) => [...names.keys()]);
  return [
    element(
      "p",
      {},
      `Multiply player 2’s payoffs by ${figure(gamma, exact?.gamma)}, and take from each player `,
      "an amount that depends only on the other’s action. No preference changes, and ",
      equivalent ? "player 2 now pays player 1 these amounts:" : "the payoffs now sum to zero.",
    ),
    equivalent &&
      smallTable(game, "Equivalent zero-sum game", actions, (i, j) => [rounded(equivalent[i][j])]),
  ];
}

/**
 * @param {Game} game
 * @param {Witness} witness
 */
function witnessBlock(game, { rows, columns, a, b }) {
  return element(
    "div",
    { class: "evidence" },
    smallTable(game, "Witness cells", [rows, columns], payoffsIn(game)),
    element("p", {}, "Differences: ", coloured(0, rounded(a)), " and ", coloured(1, rounded(b))),
  );
}

/**
 * @param {Game} game
 * @param {Witness[]} witnesses
 */
function evidence(game, witnesses) {
  const verdict =
    witnesses.length === 1
      ? "have opposite signs or both be zero. Here they do not."
      : "have the same negative ratio in every such block. Here the ratios differ.";
  return [
    element(
      "p",
      {},
      "To check, add up each diagonal of the cells below and subtract one sum from the other. In ",
      `a disguised zero-sum game, the two players’ differences would ${verdict}`,
    ),
    ...witnesses.map((witness) => witnessBlock(game, witness)),
  ];
}

/**
 * One line that unfolds, and starts unfolded only for a disguise.
 * @param {Analysis} analysis
 * @returns {Topic}
 */
export function kindTopic({ game, classification, classifying }) {
  const { title, reason } = KINDS[classification.class];
  const isDisguised = classification.class === "strategically_zero_sum";
  const build = () => [
    element("p", {}, reason),
    ...(isDisguised ? disguise(game, classification) : []),
    ...(classification.witness ? evidence(game, classification.witness) : []),
  ];
  return { title, build, requests: [classifying], startsOpen: isDisguised };
}
