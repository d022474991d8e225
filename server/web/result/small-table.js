// Some rows and columns of the game, to read and not to edit.

/** @import {Child} from "../dom.js" */
/** @import {Game} from "../game.js" */
import { element } from "../dom.js";
import { actionName, fitsGrid } from "../game.js";
import { rounded, typeset } from "../numbers.js";
import { scroller } from "../widgets.js";
import { coloured } from "./strategies.js";

/** @typedef {(row: number, column: number) => Child[]} Content */

/**
 * @param {Game} game
 * @returns {Content}
 */
export function payoffsIn(game) {
  return (i, j) =>
    game.payoffs.flatMap((matrix, player) => {
      const payoff = matrix[i][j];
      const long = !fitsGrid(game) && typeof payoff === "number";
      return [player > 0 && ", ", coloured(player, long ? rounded(payoff) : typeset(payoff))];
    });
}

/**
 * @param {Game} game
 * @param {string} title
 * @param {number[][]} actions The rows, and the columns.
 * @param {Content} content
 * @param {(player: number, action: number) => boolean} [isStruck]
 */
export function smallTable(game, title, [rows, columns], content, isStruck = () => false) {
  /** @type {(player: number, action: number) => HTMLElement} */
  const header = (player, action) => {
    const name = actionName(game, player, action);
    const text = isStruck(player, action) ? element("s", {}, name) : name;
    return element("th", { scope: player === 0 ? "row" : "col" }, text);
  };
  /** @type {(i: number, j: number) => HTMLElement} */
  const cell = (i, j) => {
    const node = element("td", {}, ...content(i, j));
    node.classList.toggle("struck-row", isStruck(0, i));
    node.classList.toggle("struck-column", isStruck(1, j));
    return node;
  };
  const head = element("tr", {}, element("td"), ...columns.map((j) => header(1, j)));
  const lines = rows.map((i) => element("tr", {}, header(0, i), ...columns.map((j) => cell(i, j))));
  return scroller(title, element("table", { class: "small" }, head, ...lines));
}
