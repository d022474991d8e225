// The editable payoff grid, in textbook form.

/** @import {Game} from "../game.js" */
/** @import {Board, Marks} from "./marks.js" */
import { element, fill } from "../dom.js";
import { AXES, actionNames, defaultName, isZeroSum, sizeOf } from "../game.js";
import { enableKeys } from "./grid-keys.js";
import { faultOf, isBestInLine, witnessCells } from "./marks.js";
import { percent } from "../numbers.js";

/**
 * @typedef {object} GridHooks
 * @property {() => void} edited A payoff or a label of the game has been changed in place.
 * @property {(player: number, action: number) => void} remove
 * @property {HTMLElement} exit Gets the focus after the last field.
 */

const MATRIX_NAMES = ["A", "B"];
/** With more actions than this the cells shrink. */
const MOST_ROOMY_ACTIONS = 3;
/** More columns than this do not fit beside the result. */
const MOST_NARROW_COLUMNS = 6;

/** @implements {Board} */
export class Grid {
  /** @type {HTMLTableCellElement[][]} */
  #cells;
  /** @type {HTMLElement[][]} Beside each action's label: how often it is played. */
  #notes;
  /** @type {Map<string, HTMLInputElement>} By the JSON pointer of their place in a request. */
  #fields = new Map();
  #game;
  #hooks;

  /**
   * @param {Game} game
   * @param {GridHooks} hooks
   */
  constructor(game, hooks) {
    this.#game = game;
    this.#hooks = hooks;
    this.#notes = game.labels.map((names) => names.map(() => element("span", { class: "note" })));
    this.#cells = game.payoffs[0].map((row, i) => row.map((_, j) => this.#cell(i, j)));
    const table = this.#table();
    this.#nameCells();
    enableKeys(table, hooks.exit);
    this.node = element(
      "div",
      { class: "grid", tabindex: "-1" },
      element("span", { class: "side player-1" }, "Player 1"),
      element("div", { class: "scroller" }, table),
    );
    const [rows, columns] = sizeOf(game);
    this.node.classList.toggle("compact", Math.max(rows, columns) > MOST_ROOMY_ACTIONS);
    this.node.classList.toggle("wide", columns > MOST_NARROW_COLUMNS);
  }

  /** For a screen reader, by the labels as they now stand. */
  #nameCells() {
    const [rows, columns] = actionNames(this.#game);
    this.#cells.forEach((cells, i) =>
      cells.forEach((cell, j) =>
        cell.querySelectorAll("input").forEach((field, player) => {
          field.ariaLabel = `Player ${player + 1}, ${rows[i]} against ${columns[j]}`;
        }),
      ),
    );
  }

  #table() {
    const columns = [...this.#game.labels[1].keys()];
    /** @type {(...cells: HTMLElement[]) => HTMLElement} */
    const between = (...cells) => element("tr", {}, element("td"), ...cells, element("td"));
    const rows = this.#cells.map((cells, i) =>
      element("tr", {}, this.#header(0, i), ...cells, this.#remover(0, i)),
    );
    const title = element(
      "td",
      { colspan: `${columns.length}`, class: "top player-2" },
      element("span", {}, "Player 2"),
    );
    return element(
      "table",
      { "aria-label": "Payoffs", "aria-describedby": "grid-help" },
      element("thead", {}, between(title), between(...columns.map((j) => this.#header(1, j)))),
      element("tbody", {}, ...rows),
      element("tfoot", {}, between(...columns.map((j) => this.#remover(1, j)))),
    );
  }

  /**
   * A text field that edits `values[index]`, and grows with its text.
   * @param {string} pointer
   * @param {(string | number)[]} values
   * @param {number} index
   * @param {Record<string, string>} attributes
   */
  #field(pointer, values, index, attributes) {
    const field = element("input", {
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      enterkeyhint: "next",
      ...attributes,
    });
    const fit = () =>
      field.style.setProperty("--length", `${(field.value || field.placeholder).length}`);
    field.value = String(values[index]);
    field.addEventListener("input", () => {
      values[index] = field.value;
      fit();
      this.#hooks.edited();
    });
    fit();
    this.#fields.set(pointer, field);
    return field;
  }

  /**
   * @param {number} i
   * @param {number} j
   */
  #cell(i, j) {
    const [first, second] = this.#game.payoffs.map((matrix, player) =>
      this.#field(`/${MATRIX_NAMES[player]}/${i}/${j}`, matrix[i], j, {
        class: `player-${player + 1}`,
        "data-kind": "payoff",
        "data-player": `${player}`,
      }),
    );
    const content = isZeroSum(this.#game)
      ? element("div", { class: "single" }, first)
      : element("div", { class: "pair" }, first, ",", second);
    return element("td", { class: "cell" }, content);
  }

  /**
   * @param {number} player
   * @param {number} action
   */
  #header(player, action) {
    const axis = AXES[player];
    const label = this.#field(`/${axis}_labels/${action}`, this.#game.labels[player], action, {
      "data-kind": "label",
      placeholder: defaultName(player, action),
      "aria-label": `Name of ${axis} ${action + 1}`,
    });
    label.addEventListener("input", () => this.#nameCells());
    const attributes = { scope: player === 0 ? "row" : "col", class: `player-${player + 1}` };
    return element("th", attributes, label, this.#notes[player][action]);
  }

  /**
   * @param {number} player
   * @param {number} action
   */
  #remover(player, action) {
    const name = `Remove ${AXES[player]} ${action + 1}`;
    const attributes = { type: "button", "aria-label": name, title: name };
    const button = element("button", attributes, "×");
    button.disabled = this.#game.labels[player].length === 1;
    button.addEventListener("click", () => this.#hooks.remove(player, action));
    return element("td", { class: "remover" }, button);
  }

  /** @param {Marks | null} marks */
  mark(marks) {
    this.#clear();
    if (!marks) return;
    const strategies = marks.sides.map(({ actions }) => actions);
    strategies.forEach((strategy, player) => {
      for (const { action, probability, fraction, played, isBest } of strategy) {
        const star = { class: "star", role: "img", "aria-label": "best response" };
        fill(
          this.#notes[player][action],
          isBest && element("span", star, "★"),
          played && (fraction ?? percent(probability)),
        );
      }
    });
    this.#cells.forEach((cells, i) =>
      cells.forEach((cell, j) => {
        cell.classList.toggle("played", strategies[0][i].played && strategies[1][j].played);
        for (const player of [0, 1]) {
          const best = marks.payoffs && isBestInLine(marks.payoffs, player, i, j);
          cell.classList.toggle(`best-${player + 1}`, best === true);
        }
      }),
    );
    for (const [i, j] of witnessCells(marks.witnesses)) this.#cells[i][j].classList.add("witness");
  }

  #clear() {
    for (const note of this.#notes.flat()) fill(note);
    for (const cell of this.#cells.flat()) cell.className = "cell";
    this.node.querySelector(".fault")?.remove();
    for (const field of this.node.querySelectorAll("[aria-invalid]")) {
      field.removeAttribute("aria-invalid");
      field.removeAttribute("aria-describedby");
    }
  }

  /**
   * Shows the message right under the row of the field at fault.
   * @param {string} pointer
   * @param {string} message
   */
  blame(pointer, message) {
    const field = this.#fields.get(pointer);
    const row = field?.closest("tr");
    if (!field || !row) return false;
    const text = element("p", { id: "fault", class: "error", role: "alert" }, faultOf(message));
    const cell = element("td", { colspan: `${row.cells.length}` }, element("div", {}, text));
    row.after(element("tr", { class: "fault" }, cell));
    field.setAttribute("aria-invalid", "true");
    field.setAttribute("aria-describedby", text.id);
    field.focus();
    return true;
  }
}
