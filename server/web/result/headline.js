// The answer in a few words.

/** @import {Analysis} from "../analysis.js" */
import { SAME_PROBABILITY } from "../profile.js";

/**
 * `unique` is also false where nothing was proven, so it takes a range to show a second equilibrium.
 * @param {Analysis} analysis
 */
function hasContinuum({ enumeration, entropy }) {
  if (enumeration && enumeration.components.length < enumeration.equilibria.length) return true;
  const ranges = (entropy?.ranges_complete && entropy.ranges) || [];
  return ranges.flat().some(([least, most]) => most - least > SAME_PROBABILITY);
}

/** @param {Analysis} analysis */
export function headline(analysis) {
  const { profile, enumeration, entropy } = analysis;
  if (hasContinuum(analysis)) return "Infinitely many Nash equilibria";
  if (enumeration) {
    const count = enumeration.equilibria.length;
    const amount = count === 1 ? "one Nash equilibrium" : `${count} Nash equilibria`;
    return `${enumeration.complete ? "Exactly" : "At least"} ${amount}`;
  }
  if (!profile?.is_equilibrium) return "An approximate equilibrium";
  return entropy?.unique?.every(Boolean) ? "Exactly one Nash equilibrium" : "A Nash equilibrium";
}

/**
 * Which equilibrium of a zero-sum game is on show, and whether it is the only one.
 * @param {Analysis} analysis
 */
export function selectionSentence(analysis) {
  const { entropy } = analysis;
  if (!entropy?.unique) return "";
  if (entropy.unique.every(Boolean)) return "Each player has only one optimal strategy.";
  const certain = entropy.unique.indexOf(true);
  return [
    entropy.selection?.optimal
      ? "The answer starts from the most even one, of greatest entropy."
      : "The answer starts from the most even one found, whose entropy is not proven greatest.",
    hasContinuum(analysis) ? "" : "It may not be the only one.",
    certain < 0 ? "" : `Player ${certain + 1} has only one optimal strategy.`,
  ].join(" ");
}
