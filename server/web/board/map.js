// One player's payoffs as a picture, with names, marks and a scale around it.

/** @import {Game} from "../game.js" */
/** @import {Marks} from "./marks.js" */
import { element, fill } from "../dom.js";
import { sizeOf } from "../game.js";
import { paint } from "./colours.js";
import { witnessCells } from "./marks.js";

/** The map grows tall enough to name this many rows. */
const MOST_NAMES = 100;
/** Narrower columns, in CSS pixels, leave no room for their names. */
const NARROWEST_NAME = 8;

/**
 * @param {string} kind
 * @param {Record<string, number>} shares Of the map's height and width.
 */
function placed(kind, shares) {
  const mark = element("span", { class: kind });
  for (const [side, share] of Object.entries(shares)) {
    mark.style.setProperty(side, `${100 * share}%`);
  }
  return mark;
}

/**
 * A screen reader gets the names from the cursor instead.
 * @param {string[]} labels
 * @param {number} player
 */
function nameStrip(labels, player) {
  const shown = labels.length <= MOST_NAMES && labels.some(Boolean) ? labels : [];
  const names = shown.map((label) => element("span", { title: label }, element("bdi", {}, label)));
  return element("div", { class: `names player-${player + 1}`, "aria-hidden": "true" }, ...names);
}

export class PayoffMap {
  #canvas = element("canvas", { role: "img" });
  #marks = element("div", { class: "overlay" });
  #cursor = element("div", { class: "overlay" });
  #scale = element("div", { class: "scale" });
  /** @type {number | undefined} What the player expects, once the game is solved. */
  #value;
  #names;
  #game;
  #player;

  /**
   * @param {Game} game
   * @param {number} player
   * @param {(cell: number[], isChosen: boolean) => void} pointed
   */
  constructor(game, player, pointed) {
    this.#game = game;
    this.#player = player;
    this.#names = game.labels.map(nameStrip);
    const [rows, columns] = sizeOf(game);
    const map = element("div", { class: "map" }, this.#canvas, this.#marks, this.#cursor);
    this.node = element(
      "figure",
      { class: `of-player-${player + 1}` },
      element("figcaption", { class: `player-${player + 1}` }, `Player ${player + 1}’s payoffs`),
      ...this.#names,
      map,
      this.#scale,
    );
    this.node.style.setProperty("--shape", `${columns / rows}`);
    this.node.style.setProperty("--named-rows", `${this.#names[0].childElementCount}`);
    new ResizeObserver(() => {
      this.node.style.setProperty("--column-width", `${map.clientWidth / columns}px`);
      this.#names[1].hidden = map.clientWidth < NARROWEST_NAME * columns;
    }).observe(map);
    map.addEventListener("pointermove", (event) => pointed(this.#cellAt(event), false));
    map.addEventListener("click", (event) => pointed(this.#cellAt(event), true));
    this.repaint();
  }

  /** @param {MouseEvent} event */
  #cellAt({ clientX, clientY }) {
    const { top, left, height, width } = this.#canvas.getBoundingClientRect();
    const shares = [(clientY - top) / height, (clientX - left) / width];
    return sizeOf(this.#game).map((count, axis) => Math.floor(shares[axis] * count));
  }

  repaint() {
    const [player, value] = [this.#player, this.#value];
    const { low, middle, high } = paint(this.#canvas, this.#game.payoffs[player], player, value);
    const isValue = this.#game.payoffs.length === 1;
    const name = value === undefined ? "median" : isValue ? "value" : "expected";
    const texts = [low, `${name} ${middle}`, high];
    this.#canvas.ariaLabel = `Heat map of player ${player + 1}’s payoffs, from ${low} to ${high}`;
    fill(this.#scale, element("div"), ...texts.map((text) => element("span", {}, text)));
  }

  /** @param {number[]} cell */
  showCursor([i, j]) {
    const [height, width] = sizeOf(this.#game).map((count) => 1 / count);
    fill(
      this.#cursor,
      placed("guide", { top: i * height, height, left: 0, width: 1 }),
      placed("guide", { top: 0, height: 1, left: j * width, width }),
      placed("cursor", { top: i * height, height, left: j * width, width }),
    );
  }

  /** @param {Marks | null} marks */
  mark(marks) {
    const value = marks?.sides[this.#player].payoff;
    if (value !== this.#value) {
      this.#value = value;
      this.repaint();
    }
    this.#names.forEach(({ children }, player) =>
      [...children].forEach((name, action) =>
        name.classList.toggle("is-played", marks?.sides[player].actions[action].played === true),
      ),
    );
    fill(this.#marks);
    if (marks) this.#draw(marks);
  }

  /** @param {Marks} marks */
  #draw({ sides, witnesses }) {
    const [height, width] = sizeOf(this.#game).map((count) => 1 / count);
    sides.forEach(({ actions }, player) => {
      for (const { action } of actions.filter(({ played }) => played)) {
        const shares =
          player === 0 ? { top: action * height, height } : { left: action * width, width };
        this.#marks.append(placed(`tick player-${player + 1}`, /** @type {{}} */ (shares)));
      }
    });
    for (const [i, j] of witnessCells(witnesses)) {
      this.#marks.append(placed("witness", { top: (i + 0.5) * height, left: (j + 0.5) * width }));
    }
  }
}
