// Small controls that several parts of the pages share.

/** @import {Child} from "./dom.js" */
import { element, fill } from "./dom.js";

let groupCount = 0;

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} action
 * @param {Child[]} children
 */
export function button(attributes, action, ...children) {
  const node = element("button", { type: "button", ...attributes }, ...children);
  node.addEventListener("click", action);
  return node;
}

/** @param {Child[]} children */
export function hint(...children) {
  return element("p", { class: "hint" }, ...children);
}

/**
 * @param {Child} summary
 * @param {Child[]} children
 */
export function fold(summary, ...children) {
  return element("details", {}, element("summary", {}, summary), ...children);
}

/**
 * Lets wide content scroll, by keyboard too.
 * @param {string} name
 * @param {HTMLElement} content
 */
export function scroller(name, content) {
  const attributes = { class: "scroller", tabindex: "0", role: "group", "aria-label": name };
  return element("div", attributes, content);
}

/** @param {Child[]} titles */
export function tableHead(...titles) {
  const cells = titles.map((title) => element("th", { scope: "col" }, title));
  return element("thead", {}, element("tr", {}, ...cells));
}

/**
 * A row of which the first entry is the header.
 * @param {Child} header
 * @param {Child[]} cells
 */
export function tableRow(header, ...cells) {
  const data = cells.map((cell) => element("td", {}, cell));
  return element("tr", {}, element("th", { scope: "row" }, header), ...data);
}

/**
 * Radio buttons drawn as one switch, with the first chosen.
 * @param {string} name
 * @param {string[]} choices
 * @param {(index: number) => void} choose
 */
export function segmented(name, choices, choose) {
  const group = `group-${++groupCount}`;
  const labels = choices.map((text, index) => {
    const radio = element("input", { type: "radio", name: group });
    radio.checked = index === 0;
    radio.addEventListener("change", () => choose(index));
    return element("label", {}, radio, text);
  });
  return element("div", { class: "segmented", role: "radiogroup", "aria-label": name }, ...labels);
}

/** Shows a long list a page at a time. Its `node` holds the controls, if any are needed. */
export class Pager {
  #place = element("span", { "aria-live": "polite" });
  #back = button({}, () => this.#turn(-1), "Previous");
  #on = button({}, () => this.#turn(1), "Next");
  #start = 0;
  #count = 0;
  #size;
  #draw;

  /**
   * @param {string} name Of the items, in the plural.
   * @param {number} size Items on a page.
   * @param {(start: number, end: number) => void} draw
   */
  constructor(name, size, draw) {
    this.#size = size;
    this.#draw = draw;
    const attributes = { class: "pager", role: "group", "aria-label": `Pages of ${name}` };
    this.node = element("div", attributes, this.#place, this.#back, this.#on);
  }

  /**
   * @param {number} count
   * @param {number} [item] Shows the page that holds it.
   */
  show(count, item = 0) {
    this.#count = count;
    this.#start = item - (item % this.#size);
    const end = Math.min(this.#start + this.#size, count);
    this.node.hidden = count <= this.#size;
    // Not `disabled`, which would drop the focus at the last page.
    this.#back.ariaDisabled = String(this.#start === 0);
    this.#on.ariaDisabled = String(end === count);
    fill(this.#place, `${this.#start + 1}–${end} of ${count}`);
    this.#draw(this.#start, end);
  }

  /** @param {number} step */
  #turn(step) {
    const item = this.#start + step * this.#size;
    if (item >= 0 && item < this.#count) this.show(this.#count, item);
  }
}
