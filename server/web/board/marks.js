// What a result marks on the game, whether that is drawn as a grid or as a heat map.

/** @import {Payoff, Witness} from "../api.js" */
/** @import {Side} from "../profile.js" */
import { element } from "../dom.js";
import { isLess } from "../numbers.js";

/**
 * @typedef {object} Marks
 * @property {Side[]} sides
 * @property {Witness[]} witnesses
 * @property {Payoff[][][]} [payoffs] As the service read them, so that they can be compared.
 */

/**
 * A drawing of the game.
 * @typedef {object} Board
 * @property {HTMLElement} node
 * @property {(marks: Marks | null) => void} mark Replaces all marks, and any error.
 * @property {(pointer: string, message: string) => boolean} blame False if no field is there.
 */

/**
 * The service's complaint about a cell. Its line and column are those of the request's JSON, and
 * would pass for the game's.
 * @param {string} message
 */
export function faultOf(message) {
  return message.replace(/^Line \d+, column \d+: /, "").replace("“”", "An empty cell");
}

/**
 * Whether no other action of the player earns more against the opponent's action in this cell.
 * @param {Payoff[][][]} payoffs
 * @param {number} player
 * @param {number} row
 * @param {number} column
 */
export function isBestInLine(payoffs, player, row, column) {
  const [A, B] = payoffs;
  if (player === 0) return !A.some((other) => isLess(A[row][column], other[column]));
  if (B) return !B[row].some((other) => isLess(B[row][column], other));
  return !A[row].some((other) => isLess(other, A[row][column]));
}

/**
 * The rows and columns of the witnesses' corners.
 * @param {Witness[]} witnesses
 */
export function witnessCells(witnesses) {
  return witnesses.flatMap(({ rows, columns }) => rows.flatMap((i) => columns.map((j) => [i, j])));
}

/** @param {Marks} marks */
export function legendOf({ witnesses, payoffs }) {
  /** @type {(kind: string, sample: string, meaning: string) => HTMLElement} */
  const entry = (kind, sample, meaning) =>
    element("li", {}, element("span", { class: kind, "aria-hidden": "true" }, sample), meaning);
  const entries = payoffs
    ? [
        entry("swatch played", "", "Played"),
        entry("star", "★", "Best response to the other’s strategy"),
        ...(payoffs.length === 2
          ? [entry("best", "3", "Best against that one action")]
          : [
              entry("best", "3", "Player 1’s best in the column"),
              entry("circled", "3", "Player 2’s best in the row"),
            ]),
      ]
    : [entry("swatch strip", "", "Played, as marked along the edges")];
  if (witnesses.length > 0) entries.push(entry("swatch witness", "", "Proves it is not zero-sum"));
  return entries;
}
