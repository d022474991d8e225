// The sortable table of all actions.

/** @import {Analysis} from "../analysis.js" */
/** @import {Profile} from "../api.js" */
/** @import {Child} from "../dom.js" */
/** @import {Side} from "../profile.js" */
import { element, fill } from "../dom.js";
import { actionNames } from "../game.js";
import { columnFormat, isShort, percent, typeset } from "../numbers.js";
import { SAME_PROBABILITY, isSymmetric } from "../profile.js";
import { Pager, button, hint, scroller, segmented, tableHead, tableRow } from "../widgets.js";

/** @typedef {Side["actions"][number] & {name: string, range?: number[]}} Line */

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {(x: Line, y: Line) => number} compare Ascending.
 * @property {number} direction At the first press: 1 for ascending, or -1.
 * @property {(lines: Line[]) => (line: Line) => Child} format
 */

const LINES_ON_A_PAGE = 15;
/** Nobody compares more fractions than this by eye. */
const MOST_FRACTIONS = 8;
const BY_NAME = new Intl.Collator(undefined, { numeric: true });

/**
 * Rounds first, so that rounding error does not shuffle equals.
 * @param {number} x
 * @param {number} y
 */
function byProbability(x, y) {
  return Math.round(x / SAME_PROBABILITY) - Math.round(y / SAME_PROBABILITY);
}

/**
 * @param {"payoff" | "shortfall"} name
 * @returns {Column["format"]}
 */
function amounts(name) {
  return (lines) => {
    const inFractions = lines.every(({ exact }) => exact[name] && isShort(exact[name]));
    const decimal = columnFormat(lines.map((line) => line[name]));
    return inFractions && lines.length <= MOST_FRACTIONS
      ? ({ exact }) => typeset(exact[name] ?? "")
      : (line) => decimal(line[name]);
  };
}

/** @type {Column["format"]} */
function probabilities(lines) {
  const likeliest = lines.reduce((most, { probability }) => Math.max(most, probability), 0);
  return ({ probability }) => {
    const cell = element("span", { class: "share" }, percent(probability));
    cell.style.setProperty("--share", `${(100 * probability) / likeliest}%`);
    return cell;
  };
}

/** @param {Line} line */
function rangeText({ range = [] }) {
  const [least, most] = range.map(percent);
  return least === most ? most : `${least.replace("%", "")}–${most}`;
}

/** @type {Column[]} */
const COLUMNS = [
  {
    title: "Action",
    compare: (x, y) => BY_NAME.compare(x.name, y.name),
    direction: 1,
    format: () => (line) => element("bdi", { title: line.name }, line.name),
  },
  {
    title: "Probability",
    compare: (x, y) => byProbability(x.probability, y.probability),
    direction: -1,
    format: probabilities,
  },
  {
    title: "Range",
    compare: ({ range: x = [] }, { range: y = [] }) =>
      byProbability(x[1], y[1]) || byProbability(x[0], y[0]),
    direction: -1,
    format: () => rangeText,
  },
  {
    title: "Payoff",
    compare: (x, y) => y.shortfall - x.shortfall,
    direction: -1,
    format: amounts("payoff"),
  },
  {
    title: "Shortfall",
    compare: (x, y) => x.shortfall - y.shortfall,
    direction: 1,
    format: amounts("shortfall"),
  },
];

class ActionTable {
  #body = element("tbody");
  #pager = new Pager("actions", LINES_ON_A_PAGE, (start, end) => this.#draw(start, end));
  /** @type {Line[]} */
  #lines = [];
  #column = COLUMNS[1];
  #direction = this.#column.direction;
  #columns;
  #table;

  /** @param {boolean} hasRanges */
  constructor(hasRanges) {
    this.#columns = COLUMNS.filter(({ title }) => hasRanges || title !== "Range");
    const titles = this.#columns.map((column) =>
      button({}, () => this.#sortBy(column), column.title),
    );
    this.#table = element("table", { "aria-label": "Actions" }, tableHead(...titles), this.#body);
    this.nodes = [scroller("Table of actions", this.#table), this.#pager.node];
  }

  /**
   * @param {Line[]} lines
   * @param {number} player
   */
  show(lines, player) {
    this.#table.className = `list actions of-player-${player + 1}`;
    this.#lines = lines;
    this.#sort();
  }

  /** @param {Column} column */
  #sortBy(column) {
    this.#direction = column === this.#column ? -this.#direction : column.direction;
    this.#column = column;
    this.#sort();
  }

  #sort() {
    const order = this.#direction > 0 ? "ascending" : "descending";
    [...this.#table.rows[0].cells].forEach((cell, index) => {
      cell.ariaSort = this.#columns[index] === this.#column ? order : null;
    });
    // Among equals, such as the actions that are not played, the nearest to viable come first.
    this.#lines.sort(
      (x, y) =>
        this.#direction * this.#column.compare(x, y) ||
        x.shortfall - y.shortfall ||
        byProbability(y.probability, x.probability) ||
        x.action - y.action,
    );
    this.#pager.show(this.#lines.length);
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  #draw(start, end) {
    const [name, ...figures] = this.#columns.map(({ format }) => format(this.#lines));
    const rows = this.#lines.slice(start, end).map((line) => {
      const row = tableRow(name(line), ...figures.map((format) => format(line)));
      row.classList.toggle("unplayed", !line.played);
      return row;
    });
    fill(this.#body, ...rows);
  }
}

/**
 * @param {Analysis} analysis
 * @param {Profile} profile
 * @param {Side[]} sides
 */
export function actionsView({ game, payoffs, entropy }, profile, sides) {
  const names = actionNames(game);
  const table = new ActionTable(entropy?.ranges !== undefined);
  /** @param {number} player */
  const show = (player) => {
    const ranges = entropy?.ranges?.[player];
    const { actions } = sides[player];
    const lines = actions.map((x, k) => ({ ...x, name: names[player][k], range: ranges?.[k] }));
    table.show(lines, player);
  };
  show(0);
  return [
    isSymmetric(payoffs, profile)
      ? hint("The game is symmetric, so this holds for both players.")
      : segmented("Whose actions", ["Player 1", "Player 2"], show),
    ...table.nodes,
    hint(
      "Payoff is what an action earns against the other player’s strategy, and shortfall is how far ",
      "that trails the best. ",
      entropy?.ranges && "Range is the least and the most that any equilibrium plays it. ",
      entropy?.ranges_complete === false && "The work was cut short, so some ranges are too wide.",
    ),
  ];
}
