// What a profile says of each action, ready to show.

/** @import {Analysis} from "./analysis.js" */
/** @import {Payoff, Profile} from "./api.js" */
import { isShort, roughValue } from "./numbers.js";

/** A sum that is this small a share of its terms is rounding error, and is shown as 0. */
const ROUNDING = 1e-11;
/** Probabilities this close are the same on the screen. */
export const SAME_PROBABILITY = 1e-6;

/**
 * One player's side of a profile, with fractions if all of them are short enough to read.
 * @param {Pick<Profile, "p" | "q" | "exact">} profile
 * @param {number} player
 */
export function strategyOf(profile, player) {
  const name = player === 0 ? "p" : "q";
  const exact = profile.exact?.[name];
  const fractions = exact?.every(isShort) ? exact : undefined;
  return profile[name].map((probability, action) => {
    const played = exact ? exact[action] !== "0" : probability > 0;
    return { action, probability, fraction: fractions?.[action], played };
  });
}

/**
 * @param {number} sum
 * @param {number} size The sum of its terms' absolute values.
 */
export function settled(sum, size) {
  return Math.abs(sum) <= ROUNDING * size ? 0 : sum;
}

/**
 * For each action of the player, the size of the terms in its payoff. Fractions count as none.
 * @param {Payoff[][][]} payoffs
 * @param {Profile} profile
 * @param {number} player
 */
function termSizes(payoffs, profile, player) {
  const matrix = payoffs[player] ?? payoffs[0];
  const [own, other] = player === 0 ? [profile.p, profile.q] : [profile.q, profile.p];
  const support = profile.exact ? [] : [...other.keys()].filter((k) => other[k] > 0);
  return own.map((_, action) =>
    support.reduce((sum, k) => {
      const payoff = roughValue(player === 0 ? matrix[action][k] : matrix[k][action]);
      return sum + other[k] * Math.abs(payoff);
    }, 0),
  );
}

/**
 * The player's actions with their payoffs and shortfalls, and the player's own payoff.
 * @param {Payoff[][][]} payoffs
 * @param {Profile} profile
 * @param {number} player
 */
export function sideOf(payoffs, profile, player) {
  const sizes = termSizes(payoffs, profile, player);
  const actions = strategyOf(profile, player).map((entry, k) => {
    const measured = settled(profile.shortfalls?.[player][k] ?? NaN, sizes[k]);
    const shortfall = entry.played && profile.is_equilibrium ? 0 : measured;
    const exact = {
      payoff: profile.exact?.action_payoffs?.[player][k],
      shortfall: profile.exact?.shortfalls?.[player][k],
    };
    const payoff = settled(profile.action_payoffs?.[player][k] ?? NaN, sizes[k]);
    const isBest = exact.shortfall ? exact.shortfall === "0" : shortfall === 0;
    return { ...entry, payoff, shortfall, exact, isBest };
  });
  const size = actions.reduce((sum, { probability }, k) => sum + probability * sizes[k], 0);
  return { actions, payoff: settled(profile.payoffs[player], size) };
}

/** @typedef {ReturnType<typeof sideOf>} Side */

/**
 * Whether B is Aᵀ plus a constant, as in a chart of win rates, and both players play alike.
 * @param {Payoff[][][]} payoffs
 * @param {Profile} profile
 */
export function isSymmetric([A, B], { p, q }) {
  if (p.length !== q.length || !p.every((x, k) => Math.abs(x - q[k]) <= SAME_PROBABILITY)) {
    return false;
  }
  /** @type {(i: number, j: number) => number[]} */
  const mirrored = (i, j) => [roughValue(A[i][j]), B ? roughValue(B[j][i]) : -roughValue(A[j][i])];
  const [a0, b0] = mirrored(0, 0);
  return A.every((row, i) =>
    row.every((_, j) => {
      const [a, b] = mirrored(i, j);
      const size = Math.abs(a) + Math.abs(b) + Math.abs(a0) + Math.abs(b0);
      return Math.abs(a - b - (a0 - b0)) <= ROUNDING * size;
    }),
  );
}

/**
 * Pure equilibria come before mixed ones, and then in the order of the actions.
 * @param {Profile} x
 * @param {Profile} y
 */
function simplestFirst(x, y) {
  const [first, second] = [x, y].map(({ p, q }) => [...p, ...q]);
  const k = first.findIndex((probability, index) => probability !== second[index]);
  return first.filter(Boolean).length - second.filter(Boolean).length || second[k] - first[k] || 0;
}

/**
 * Every profile of the answer, in the order and with the names of the page.
 * @param {Analysis} analysis
 * @returns {{name: string, profile: Profile, component?: number}[]}
 */
export function profilesOf({ profile, enumeration }) {
  const first = profile ? [{ name: enumeration ? "Most even" : "1", profile }] : [];
  const { components = [], equilibria = [] } = enumeration ?? {};
  const listed = components
    .map((indices) => indices.map((index) => equilibria[index]).sort(simplestFirst))
    .sort(([x], [y]) => simplestFirst(x, y))
    .flatMap((set, component) => set.map((profile) => ({ profile, component })));
  return [...first, ...listed.map((entry, index) => ({ name: `${index + 1}`, ...entry }))];
}
