// The game being edited. A change of shape returns a new game, so that it can be undone.

/** @import {GameJson, Note, Options, Payoff} from "./api.js" */
import { asJsonValue, negated } from "./numbers.js";

/**
 * @typedef {object} Game
 * @property {Payoff[][][]} payoffs A matrix for each player, or only player 1's if zero-sum.
 * @property {string[][]} labels For each player's actions; empty where there is no name.
 * @property {{file: File, options: Options}} [source] Sent in place of a large game's JSON.
 * @property {Note[]} [notes] On how its file or text was read.
 * @property {(options: Options) => void} [reread] Replaces it by another reading of that.
 */

/** The most actions a player may have in the editable grid. Beyond it the game is a heat map. */
export const GRID_LIMIT = 20;

/** What each player chooses. Players are 0 and 1 in code, and 1 and 2 on the page. */
export const AXES = ["row", "column"];

/**
 * @param {GameJson} json
 * @returns {Game}
 */
export function gameFromJson({ A, B, row_labels, column_labels }) {
  const labels = [row_labels ?? A.map(() => ""), column_labels ?? A[0].map(() => "")];
  return { payoffs: B ? [A, B] : [A], labels };
}

/**
 * @param {Game} game
 * @returns {GameJson}
 */
export function gameToJson(game) {
  const [A, B] = mapPayoffs(game, asJsonValue).payoffs;
  const [row_labels, column_labels] = game.labels.map((names) =>
    names.some(Boolean) ? names : undefined,
  );
  return { A, B, row_labels, column_labels };
}

/**
 * @param {Game} game
 * @param {(payoff: Payoff) => Payoff} change
 * @returns {Game}
 */
export function mapPayoffs(game, change) {
  return { ...game, payoffs: game.payoffs.map((matrix) => matrix.map((row) => row.map(change))) };
}

/**
 * The numbers of rows and of columns.
 * @param {Game} game
 */
export function sizeOf(game) {
  return game.labels.map((names) => names.length);
}

/** @param {Game} game */
export function fitsGrid(game) {
  return Math.max(...sizeOf(game)) <= GRID_LIMIT;
}

/** @param {Game} game */
export function isZeroSum(game) {
  return game.payoffs.length === 1;
}

/**
 * @param {number} player
 * @param {number} action
 */
export function defaultName(player, action) {
  return `${player === 0 ? "Row" : "Column"} ${action + 1}`;
}

/**
 * @param {Game} game
 * @param {number} player
 * @param {number} action
 */
export function actionName(game, player, action) {
  return game.labels[player][action].trim() || defaultName(player, action);
}

/**
 * For each player, the names of all actions.
 * @param {Game} game
 */
export function actionNames(game) {
  return game.labels.map((names, player) => names.map((_, k) => actionName(game, player, k)));
}

/**
 * The game of the listed actions of one player. An index past the end gives a new action.
 * @param {Game} game
 * @param {number} player
 * @param {number[]} actions
 * @returns {Game}
 */
function withActions(game, player, actions) {
  const kept = game.labels.map((names, owner) => (owner === player ? actions : [...names.keys()]));
  const [rows, columns] = kept;
  return {
    payoffs: game.payoffs.map((matrix) => rows.map((i) => columns.map((j) => matrix[i]?.[j] ?? 0))),
    labels: kept.map((indices, owner) => indices.map((index) => game.labels[owner][index] ?? "")),
  };
}

/**
 * @param {Game} game
 * @param {number} player
 */
export function withNewAction(game, player) {
  const names = game.labels[player];
  return withActions(game, player, [...names.keys(), names.length]);
}

/**
 * @param {Game} game
 * @param {number} player
 * @param {number} action
 */
export function withoutAction(game, player, action) {
  const others = [...game.labels[player].keys()].filter((index) => index !== action);
  return withActions(game, player, others);
}

/**
 * Drops player 2's payoffs, or spells them out.
 * @param {Game} game
 * @param {boolean} zeroSum
 * @returns {Game}
 */
export function withZeroSum(game, zeroSum) {
  const [A] = game.payoffs;
  return { ...game, payoffs: zeroSum ? [A] : [A, mapPayoffs(game, negated).payoffs[0]] };
}
