// The result of a solve: the answer, and below it the working, which unfolds.

/** @import {Analysis, Ask} from "../analysis.js" */
/** @import {Profile} from "../api.js" */
/** @import {Marks} from "../board/marks.js" */
/** @import {Child} from "../dom.js" */
/** @import {Side} from "../profile.js" */
/** @import {Topic} from "./folds.js" */
import { ranOutOfTime } from "../analysis.js";
import { element, fill } from "../dom.js";
import { saveResultAsCsv, saveResultAsJson } from "../exporting.js";
import { fitsGrid } from "../game.js";
import { profilesOf, sideOf } from "../profile.js";
import { button, hint } from "../widgets.js";
import { actionsView } from "./actions.js";
import { diagramsOf } from "./diagrams.js";
import { dominanceView } from "./dominance.js";
import { bestForWelfare, equilibriaView } from "./equilibria.js";
import { Fold } from "./folds.js";
import { headline, selectionSentence } from "./headline.js";
import { kindTopic } from "./kind.js";
import { outcomesView } from "./outcomes.js";
import { drawable } from "./plot.js";
import { fitsBars, qualityView, strategiesView } from "./strategies.js";

/**
 * @typedef {object} ResultHooks
 * @property {(marks: Marks) => void} mark
 * @property {() => Child} tryLonger Makes a button that solves again with more time.
 * @property {() => void} findRanges
 */

/**
 * @param {Analysis} analysis
 * @param {Ask} ask
 */
async function approximationView(analysis, ask) {
  const { game, payoffs } = analysis;
  const profile = await ask("approx", { include_actions: "true" });
  const sides = [0, 1].map((player) => sideOf(payoffs, profile, player));
  return [
    hint("This solves the nearest zero-sum game instead, which takes polynomial time on any game."),
    strategiesView(game, profile, sides),
    qualityView(profile),
    ...(fitsBars(game) ? [] : actionsView(analysis, profile, sides)),
  ];
}

/**
 * What there is to show of a game in the grid.
 * @param {Analysis} analysis
 * @returns {(Topic | false | null)[]}
 */
function workingOf(analysis) {
  const weak = element("input", { type: "checkbox" });
  const numbers = drawable(analysis.payoffs);
  // Where the sum is constant, every concept gives the value.
  const hasOutcomes = !["zero_sum", "constant_sum"].includes(analysis.classification.class);
  return [
    {
      title: "Dominated actions",
      control: element("label", { class: "check" }, weak, "Weakly dominated ones too"),
      build: (ask) => dominanceView(analysis, ask, weak.checked),
    },
    numbers && diagramsOf(analysis, numbers),
    hasOutcomes &&
      numbers && {
        title: "Payoffs with a mediator or a commitment",
        build: (ask, signal) => outcomesView(analysis, numbers, ask, signal),
      },
  ];
}

export class Result {
  #strategies = element("div", { class: "stack", "aria-live": "polite" });
  #actions = element("div", { class: "stack" });
  #showsWitness = false;
  /** @type {Side[]} */
  #sides = [];
  #analysis;
  #hooks;
  #profile;
  #folds;

  /**
   * @param {Analysis} analysis
   * @param {ResultHooks} hooks
   */
  constructor(analysis, hooks) {
    this.#analysis = analysis;
    this.#hooks = hooks;
    const profiles = profilesOf(analysis).map(({ profile }) => profile);
    this.#profile = analysis.profile ?? bestForWelfare(profiles)[0] ?? profiles[0];
    const list =
      profiles.length > 1 ? equilibriaView(analysis, this.#profile, (x) => this.#choose(x)) : [];
    // In a zero-sum chart the ranges say more than the corners, which would push them out of sight.
    const corners = analysis.entropy && !fitsBars(analysis.game) ? list.splice(0) : [];
    this.#folds = this.#topics(corners).map(
      (topic) => new Fold(topic, analysis.requester, hooks.tryLonger),
    );
    const sentence = selectionSentence(analysis);
    this.nodes = [
      element("h2", {}, headline(analysis)),
      sentence && hint(sentence),
      this.#offer(),
      ...list,
      this.#strategies,
      !fitsBars(analysis.game) && this.#actions,
      element("div", { class: "folds" }, ...this.#folds.map(({ node }) => node)),
      element(
        "div",
        { class: "bar sharing" },
        button({ class: "link" }, () => saveResultAsCsv(analysis), "Save result as CSV"),
        button(
          { class: "link" },
          () => saveResultAsJson(analysis.game, this.#profile),
          "Save as JSON",
        ),
      ),
    ];
    this.#choose(this.#profile);
  }

  /** Those whose replies are on show. */
  get requests() {
    return [...this.#analysis.requests, ...this.#folds.flatMap(({ requests }) => requests)];
  }

  stop() {
    for (const fold of this.#folds) fold.stop();
  }

  /** What more work would add. */
  #offer() {
    const { entropy } = this.#analysis;
    if (ranOutOfTime(this.#analysis)) {
      const text = element("span", {}, "The work was cut short.");
      return element("p", { class: "bar notice" }, text, this.#hooks.tryLonger());
    }
    const lacksRanges = entropy?.unique?.includes(false) && !entropy.ranges;
    return (
      lacksRanges && button({ class: "link" }, this.#hooks.findRanges, "Find each action’s range")
    );
  }

  /** @param {Child[]} corners The table of equilibria, if it is to unfold. */
  #topics(corners) {
    const analysis = this.#analysis;
    /** @param {boolean} isOpen */
    const toggled = (isOpen) => {
      this.#showsWitness = isOpen;
      this.#mark();
    };
    /** @type {(Topic | false | null)[]} */
    const topics = [
      { ...kindTopic(analysis), toggled },
      corners.length > 0 && { title: "The extreme equilibria", build: () => corners },
      fitsBars(analysis.game) && { title: "What each action earns", build: () => [this.#actions] },
      ...(fitsGrid(analysis.game) ? workingOf(analysis) : []),
      analysis.classification.class === "general" && {
        title: "An approximation with a proven bound",
        build: (ask) => approximationView(analysis, ask),
      },
    ];
    return topics.flatMap((topic) => topic || []);
  }

  /** @param {Profile} profile */
  #choose(profile) {
    const { game, payoffs } = this.#analysis;
    this.#profile = profile;
    this.#sides = [0, 1].map((player) => sideOf(payoffs, profile, player));
    fill(this.#strategies, strategiesView(game, profile, this.#sides), qualityView(profile));
    fill(this.#actions, ...actionsView(this.#analysis, profile, this.#sides));
    this.#mark();
  }

  #mark() {
    const { game, payoffs, classification } = this.#analysis;
    const witnesses = (this.#showsWitness && classification.witness) || [];
    this.#hooks.mark({
      sides: this.#sides,
      witnesses,
      payoffs: fitsGrid(game) ? payoffs : undefined,
    });
  }
}
