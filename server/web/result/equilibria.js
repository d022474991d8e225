// The table of a small game's equilibria.

/** @import {Analysis} from "../analysis.js" */
/** @import {Profile} from "../api.js" */
import { element, fill } from "../dom.js";
import { exactSum, isLess } from "../numbers.js";
import { profilesOf, sideOf } from "../profile.js";
import { Pager, hint, scroller, tableHead, tableRow } from "../widgets.js";
import { mixtureOf, payoffPair } from "./strategies.js";

/** @typedef {ReturnType<typeof profilesOf>[number]} Entry */

const LINES_ON_A_PAGE = 8;

/**
 * Those with the greatest sum of payoffs, or none if all have the same.
 * @param {Profile[]} equilibria
 */
export function bestForWelfare(equilibria) {
  const sums = equilibria.map(({ exact }) => exactSum(exact?.payoffs ?? []));
  const best = equilibria.filter((_, k) => !sums.some((other) => isLess(sums[k], other)));
  return best.length < equilibria.length ? best : [];
}

/**
 * @param {number} component
 * @param {number} size
 * @param {boolean} complete Whether the list is. If not, the component may reach further.
 */
function componentHead(component, size, complete) {
  const kind = size === 1 ? "a single point" : `a connected set with ${size} corners`;
  const title = `Component ${component + 1}: ${kind}${complete ? "" : " so far"}`;
  return element(
    "tr",
    { class: "group" },
    element("th", { scope: "rowgroup", colspan: "4" }, title),
  );
}

/**
 * @param {Analysis} analysis
 * @param {Profile} first
 * @param {(profile: Profile) => void} choose
 */
export function equilibriaView(analysis, first, choose) {
  if (!analysis.enumeration) return [];
  const { equilibria, components, complete } = analysis.enumeration;
  const entries = profilesOf(analysis);
  const best = bestForWelfare(equilibria);
  const hasSets = components.length < equilibria.length;
  let chosen = first;

  /** @param {Entry} entry */
  const line = ({ name, profile }) => {
    const radio = element("input", { type: "radio", name: "equilibrium" });
    radio.checked = profile === chosen;
    radio.addEventListener("change", () => choose((chosen = profile)));
    const payoffs = [0, 1].map((player) => sideOf(analysis.payoffs, profile, player).payoff);
    const mark = complete ? "best welfare" : "best listed";
    const row = tableRow(
      element("label", {}, radio, name),
      ...[0, 1].map((player) => mixtureOf(analysis.game, profile, player)),
      element(
        "span",
        {},
        ...payoffPair({ ...profile, payoffs }),
        best.includes(profile) && element("mark", {}, mark),
      ),
    );
    row.addEventListener("click", () => radio.checked || radio.click());
    return row;
  };
  /** @type {(component: number | undefined, page: Entry[]) => HTMLElement} */
  const group = (component, page) =>
    element(
      "tbody",
      {},
      hasSets &&
        component !== undefined &&
        componentHead(
          component,
          entries.filter((entry) => entry.component === component).length,
          complete,
        ),
      ...page.filter((entry) => entry.component === component).map(line),
    );

  const head = tableHead("No.", "Player 1", "Player 2", "Payoffs");
  const table = element("table", { class: "list equilibria", "aria-label": "Equilibria" });
  const pager = new Pager("equilibria", LINES_ON_A_PAGE, (start, end) => {
    const page = entries.slice(start, end);
    const shown = [...new Set(page.map(({ component }) => component))];
    fill(table, head, ...shown.map((component) => group(component, page)));
  });
  pager.show(entries.length, entries.map(({ profile }) => profile).indexOf(first));
  return [
    scroller("Table of equilibria", table),
    pager.node,
    hasSets && hint("A connected set has further equilibria between the corners that are listed."),
    !complete && hint("The list was cut short, and there may be more."),
  ];
}
