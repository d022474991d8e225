// Axes, lines and marks in SVG.

/** @import {Payoff, Profile} from "../api.js" */
import { element, shape } from "../dom.js";
import { roughValue, typeset } from "../numbers.js";

/** @typedef {number[]} Point */
/** @typedef {{name: string, profile: Profile}} Named */
/** @typedef {{title: string, low: number, high: number, ticks: [number, string][]}} Axis */

/** In the drawing's own units, which are about CSS pixels. */
const [WIDTH, HEIGHT, LETTER, LINE] = [380, 300, 7, 13];
const LONGEST_NAME = 12;
/** Products of differences of payoffs must stay finite. */
const LARGEST_PAYOFF = 1e150;
/** The least extent of an axis, as a share of its figures, that ticks can tell apart. */
const LEAST_EXTENT = 1e-9;
const TICK_COUNT = 6;

/**
 * Both players' matrices as numbers, or null if they are beyond drawing.
 * @param {Payoff[][][]} payoffs
 */
export function drawable(payoffs) {
  const [A, B] = payoffs.map((matrix) => matrix.map((row) => row.map(roughValue)));
  const matrices = [A, B ?? A.map((row) => row.map((a) => -a))];
  return matrices.flat(2).every((x) => Math.abs(x) < LARGEST_PAYOFF) ? matrices : null;
}

/** @param {string} name */
export function shortened(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
}

/**
 * An axis that holds the values with some room, and has ticks at round numbers.
 * @param {string} title
 * @param {number[]} values
 * @returns {Axis}
 */
export function axisFor(title, values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const isFlat = most - least <= LEAST_EXTENT * Math.abs(most);
  const room = isFlat ? Math.abs(most) / 2 || 1 : (most - least) / 16;
  const [low, high] = [least - room, most + room];
  const power = 10 ** Math.floor(Math.log10((high - low) / TICK_COUNT));
  const step = power * ([1, 2, 5].find((k) => k * power * TICK_COUNT >= high - low) ?? 10);
  const places = Array.from(
    { length: TICK_COUNT + 1 },
    (_, k) => (Math.ceil(low / step) + k) * step,
  );
  const shown = places.filter((x) => x <= high);
  return { title, low, high, ticks: shown.map((x) => [x, typeset(Number(x.toPrecision(12)))]) };
}

/**
 * Where two equilibria stay equilibria when they swap strategies, so does every mixture of the four.
 * These are the Nash subsets that they span, which between them cover what a plot shows of a continuum.
 * @param {Profile[]} equilibria
 * @returns {Profile[][]} Each by its corners, in order round it.
 */
function nashSubsets(equilibria) {
  const extreme = equilibria.filter(({ exact }) => exact);
  /** @type {(first: Profile, second: Profile) => string} */
  const keyOf = (first, second) => `${first.exact?.p} ${second.exact?.q}`;
  const listed = new Map(extreme.map((x) => [keyOf(x, x), x]));
  return extreme.flatMap((x, k) =>
    extreme.slice(0, k).flatMap((y) => {
      const [xy, yx] = [listed.get(keyOf(x, y)), listed.get(keyOf(y, x))];
      return xy && yx ? [[x, xy, y, yx]] : [];
    }),
  );
}

export class Plot {
  #axes;
  #box;
  #svg;

  /**
   * @param {string} description For those who cannot see it.
   * @param {Axis[]} axes Across, and up.
   * @param {string[]} [sideNames] Leaves room on the right for these.
   */
  constructor(description, axes, sideNames = []) {
    /** @type {(texts: string[]) => number} */
    const widthOf = (texts) => LETTER * Math.max(1, ...texts.map(({ length }) => length));
    this.#axes = axes;
    const left = 2 * LINE + 4 + widthOf(axes[1].ticks.map(([, text]) => text));
    this.#box = { left, right: WIDTH - 8 - widthOf(sideNames), top: 8, bottom: HEIGHT - 3 * LINE };
    const viewBox = `0 0 ${WIDTH} ${HEIGHT}`;
    this.#svg = shape("svg", { viewBox, role: "img", "aria-label": description });
    this.#drawAxes();
  }

  /** @param {Point} point */
  #place(point) {
    const [x, y] = this.#axes.map(({ low, high }, k) => (point[k] - low) / (high - low));
    const { left, right, top, bottom } = this.#box;
    return [left + x * (right - left), bottom + y * (top - bottom)];
  }

  /**
   * @param {string} text
   * @param {Record<string, string | number>} attributes
   */
  #write(text, attributes) {
    this.#svg.append(shape("text", attributes, text));
  }

  #drawAxes() {
    const [across, up] = this.#axes;
    const { left, right, top, bottom } = this.#box;
    const longest = Math.max(...across.ticks.map(([, text]) => text.length));
    const stride = Math.ceil((LETTER * longest * across.ticks.length) / (right - left));
    across.ticks.forEach(([value, text], k) => {
      const [x] = this.#place([value, 0]);
      this.#svg.append(shape("line", { class: "rule", x1: x, x2: x, y1: top, y2: bottom }));
      if (k % stride === 0) this.#write(text, { class: "middle", x, y: bottom + LINE - 2 });
    });
    for (const [value, text] of up.ticks) {
      const [, y] = this.#place([0, value]);
      this.#svg.append(shape("line", { class: "rule", x1: left, x2: right, y1: y, y2: y }));
      this.#write(text, { class: "end", x: left - 7, y });
    }
    const frame = { x: left, y: top, width: right - left, height: bottom - top };
    this.#svg.append(shape("rect", { class: "frame", ...frame }));
    this.#write(across.title, { class: "middle", x: (left + right) / 2, y: HEIGHT - 8 });
    const transform = `translate(8 ${(top + bottom) / 2}) rotate(-90)`;
    this.#write(up.title, { class: "middle", transform });
  }

  /**
   * @param {"polyline" | "polygon"} tag
   * @param {string} kind
   * @param {Point[]} corners
   */
  draw(tag, kind, corners) {
    const points = corners.map((corner) => this.#place(corner)).join(" ");
    this.#svg.append(shape(tag, { class: kind, points }));
  }

  /**
   * @param {string} kind
   * @param {Point} point
   * @param {number} radius
   */
  dot(kind, point, radius) {
    const [cx, cy] = this.#place(point);
    this.#svg.append(shape("circle", { class: kind, cx, cy, r: radius }));
  }

  /**
   * Numbered dots, and the equilibria between them. Dots that nearly coincide share a label.
   * @param {Named[]} entries
   * @param {(profile: Profile) => Point} pointOf
   */
  markEquilibria(entries, pointOf) {
    const equilibria = entries.filter(({ profile }) => profile.is_equilibrium);
    for (const corners of nashSubsets(equilibria.map(({ profile }) => profile))) {
      this.draw("polygon", "continuum", corners.map(pointOf));
    }
    /** @type {{x: number, y: number, names: string[]}[]} */
    const labels = [];
    for (const { name, profile } of equilibria) {
      const point = pointOf(profile);
      this.dot("nash", point, 4.5);
      const [x, y] = this.#place(point);
      const near = labels.find((label) => Math.hypot(label.x - x, label.y - y) < LINE);
      if (near) near.names.push(name);
      else labels.push({ x, y, names: [name] });
    }
    const { left, right, top } = this.#box;
    for (const { x, y, names } of equilibria.length > 1 ? labels : []) {
      const side =
        x > (left + right) / 2 ? { class: "tag end", x: x - 9 } : { class: "tag", x: x + 9 };
      this.#write(shortened(names.join(", ")), {
        ...side,
        y: y - top < 2 * LINE ? y + LINE : y - LINE,
      });
    }
  }

  /**
   * Names at the right edge, moved apart where they would overlap.
   * @param {{name: string, value: number}[]} entries
   */
  nameAtSide(entries) {
    const { right, top, bottom } = this.#box;
    const sorted = [...entries].sort((x, y) => y.value - x.value);
    let y = top - LINE / 2;
    sorted.forEach(({ name, value }, k) => {
      const lowest = bottom - LINE * (sorted.length - 1 - k);
      y = Math.max(Math.min(this.#place([0, value])[1], lowest), y + LINE);
      this.#write(name, { x: right + 8, y });
    });
  }

  /** @param {[string, string][]} keys Each a kind of mark, and its meaning. */
  figure(keys) {
    const items = keys.map(([kind, meaning]) =>
      element("li", {}, element("span", { class: `key ${kind}` }), meaning),
    );
    return element(
      "figure",
      { class: "plot" },
      this.#svg,
      element("ul", { class: "legend" }, ...items),
    );
  }
}
