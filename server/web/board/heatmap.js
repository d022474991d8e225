// A game too large for the grid: a map for each player, and a cursor that reads and edits a cell.

/** @import {Game} from "../game.js" */
/** @import {Board, Marks} from "./marks.js" */
import { element, fill } from "../dom.js";
import { actionName, sizeOf } from "../game.js";
import { typeset } from "../numbers.js";
import { hint } from "../widgets.js";
import { MOST_PIXELS } from "./colours.js";
import { PayoffMap } from "./map.js";
import { faultOf } from "./marks.js";

/** @type {Record<string, number[]>} Rows and columns to move by. */
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** @implements {Board} */
export class HeatMap {
  #cell = [0, 0];
  #place = element("span");
  /** Says what is under the pointer, or aloud what is under the cursor. */
  #readout = element("p", { class: "hint readout", "aria-live": "polite" });
  #fault = element("p", { id: "fault", class: "error", role: "alert" });
  #fields;
  #maps;
  #area;
  #game;

  /**
   * @param {Game} game
   * @param {() => void} edited A payoff has been changed in place.
   */
  constructor(game, edited) {
    this.#game = game;
    this.#maps = game.payoffs.map(
      (_, player) =>
        new PayoffMap(game, player, (cell, isChosen) =>
          isChosen ? this.#go(cell) : this.#read(cell),
        ),
    );
    this.#fields = game.payoffs.map((_, player) => this.#field(player, edited));
    const name = "Payoffs. Arrow keys move, and Enter edits the cell.";
    const attributes = { class: "maps", tabindex: "0", role: "application", "aria-label": name };
    this.#area = element("div", attributes, ...this.#maps.map(({ node }) => node));
    this.#area.addEventListener("keydown", (event) => this.#press(event));
    this.#area.addEventListener("focus", () => this.#go(this.#cell));
    const [rows, columns] = sizeOf(game);
    const sampled = Math.max(rows, columns) > MOST_PIXELS ? ", drawn from a sample" : "";
    this.node = element(
      "div",
      { class: "heat", tabindex: "-1" },
      this.#area,
      this.#readout,
      element("div", { class: "cell-editor" }, this.#place, ...this.#fields),
      this.#fault,
      hint(`${rows} rows × ${columns} columns${sampled}. Choose a cell to read or change it.`),
    );
    this.#fillEditor();
  }

  /**
   * @param {number} player
   * @param {() => void} edited
   */
  #field(player, edited) {
    const attributes = { class: `player-${player + 1}`, autocomplete: "off", spellcheck: "false" };
    const field = element("input", attributes);
    field.addEventListener("input", () => {
      const [i, j] = this.#cell;
      this.#game.payoffs[player][i][j] = field.value;
      fill(this.#readout);
      edited();
    });
    field.addEventListener("change", () => this.#maps[player].repaint());
    field.addEventListener("focus", () => field.select());
    field.addEventListener("keydown", ({ key }) => key === "Enter" && this.#area.focus());
    return field;
  }

  /** @param {number[]} cell */
  #within(cell) {
    return sizeOf(this.#game).map((count, axis) => Math.min(Math.max(cell[axis], 0), count - 1));
  }

  /** @param {number[]} cell */
  #nameOf([i, j]) {
    return `${actionName(this.#game, 0, i)} against ${actionName(this.#game, 1, j)}`;
  }

  /** @param {number[]} cell */
  #read(cell) {
    const [i, j] = this.#within(cell);
    const payoffs = this.#game.payoffs.map((matrix) => typeset(matrix[i][j])).join(", ");
    fill(this.#readout, `${this.#nameOf([i, j])}: ${payoffs}`);
    this.#readout.classList.toggle("spoken", `${[i, j]}` === `${this.#cell}`);
  }

  #fillEditor() {
    const [i, j] = this.#cell;
    fill(this.#place, this.#nameOf(this.#cell));
    this.#fields.forEach((field, player) => {
      field.value = String(this.#game.payoffs[player][i][j]);
      field.ariaLabel = `Player ${player + 1}, ${this.#nameOf(this.#cell)}`;
    });
  }

  /** @param {number[]} cell */
  #go(cell) {
    this.#cell = this.#within(cell);
    for (const map of this.#maps) map.showCursor(this.#cell);
    this.#clearFault();
    this.#fillEditor();
    this.#read(this.#cell);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const move = MOVES[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(move || event.key === "Enter")) return;
    event.preventDefault();
    if (move) this.#go(this.#cell.map((index, axis) => index + move[axis]));
    else this.#fields[0].focus();
  }

  #clearFault() {
    fill(this.#fault);
    for (const field of this.#fields) field.ariaInvalid = null;
  }

  /** @param {Marks | null} marks */
  mark(marks) {
    this.#clearFault();
    for (const map of this.#maps) map.mark(marks);
  }

  /** @type {Board["blame"]} */
  blame(pointer, message) {
    const [, matrix, ...cell] = /^\/([AB])\/(\d+)\/(\d+)$/.exec(pointer) ?? [];
    const field = matrix && this.#fields["AB".indexOf(matrix)];
    if (!field) return false;
    this.#go(cell.map(Number));
    fill(this.#fault, faultOf(message));
    field.ariaInvalid = "true";
    field.focus();
    return true;
  }
}
