// The parts of a result that unfold. Each asks the service only when it is first opened.

/** @import {Ask, Request, Requester} from "../analysis.js" */
/** @import {Child} from "../dom.js" */
import { asker } from "../analysis.js";
import { Problem } from "../api.js";
import { element, fill } from "../dom.js";
import { fold, hint } from "../widgets.js";

/**
 * @typedef {object} Topic
 * @property {string} title
 * @property {(ask: Ask, signal: AbortSignal) => Child[] | Promise<Child[]>} build
 * @property {HTMLElement} [control] Stands above the content, which is built again when it changes.
 * @property {Request[]} [requests] Made already.
 * @property {boolean} [startsOpen]
 * @property {(isOpen: boolean) => void} [toggled]
 */

/** @type {Map<string, boolean>} By title, so that what is open stays open for the next game. */
const wasOpen = new Map();

export class Fold {
  #content = element("div", { class: "stack" });
  /** @type {AbortController | undefined} */
  #loading;
  /** @type {Request[]} */
  #asked = [];
  #topic;
  #requester;
  #tryLonger;

  /**
   * @param {Topic} topic
   * @param {Requester} requester
   * @param {() => Child} tryLonger Makes the button that follows a time-out.
   */
  constructor(topic, requester, tryLonger) {
    this.#topic = topic;
    this.#requester = requester;
    this.#tryLonger = tryLonger;
    this.node = fold(topic.title, topic.control, this.#content);
    this.node.addEventListener("toggle", () => {
      if (!this.node.isConnected) return; // The event comes late, perhaps after the next edit.
      wasOpen.set(topic.title, this.node.open);
      topic.toggled?.(this.node.open);
      if (!this.node.open && this.#content.ariaBusy) this.stop();
      if (this.node.open && !this.#loading) this.#load();
    });
    topic.control?.addEventListener("change", () => this.#load());
    this.node.open = wasOpen.get(topic.title) ?? topic.startsOpen ?? false;
  }

  /** Those whose replies are on show. */
  get requests() {
    return this.node.open ? [...(this.#topic.requests ?? []), ...this.#asked] : [];
  }

  stop() {
    this.#loading?.abort();
    this.#loading = undefined;
  }

  async #load() {
    this.stop();
    const { signal } = (this.#loading = new AbortController());
    const ask = asker(this.#requester, signal, (this.#asked = []));
    fill(this.#content, hint("Working… Fold this away to cancel."));
    this.#content.ariaBusy = "true";
    try {
      fill(this.#content, ...(await this.#topic.build(ask, signal)));
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem)) throw error;
      const message = element("p", { class: "error", role: "alert" }, error.message);
      fill(this.#content, message, error.isTimeOut && this.#tryLonger());
      this.#loading = undefined; // Opening it again tries again.
    }
    this.#content.ariaBusy = null;
  }
}
