// Showing and comparing the numbers that the service returns. What people type is read there.

/** @import {Payoff} from "./api.js" */

/** A double keeps every decimal of this many significant digits. */
const DOUBLE_DIGITS = 15;
/** A longer fraction says less at a glance than its decimal. */
const LONGEST_FRACTION = 13;
/** More decimals than this are mostly leading zeros. */
const MOST_PLACES = 6;

/**
 * With a true minus sign, for reading rather than editing.
 * @param {Payoff} value
 */
export function typeset(value) {
  return String(value).replaceAll("-", "−");
}

/**
 * Four decimals, or four significant digits where the number is small or vast.
 * @param {number} value
 */
export function rounded(value) {
  const ordinary = Math.abs(value) >= 1 && Math.abs(value) < 10 ** DOUBLE_DIGITS;
  return typeset(Number(ordinary ? value.toFixed(4) : value.toPrecision(4)));
}

/**
 * Writes the numbers of one column with the same decimals, and so that none but 0 reads as 0.
 * @param {number[]} values
 * @returns {(value: number) => string}
 */
export function columnFormat(values) {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const places = values.every(Number.isInteger)
    ? 0
    : Math.max(3 - Math.floor(Math.log10(largest)), 0);
  return (value) => {
    if (Number.isNaN(value)) return "";
    if (!(places <= MOST_PLACES && largest < 10 ** DOUBLE_DIGITS)) return rounded(value);
    const text = value.toFixed(places);
    return typeset(Number(text) === 0 ? Number(value.toPrecision(1)) : text);
  };
}

/** @param {string} fraction */
export function isShort(fraction) {
  return fraction.length <= LONGEST_FRACTION;
}

/**
 * The fraction if there is one and it is short, or else the rounded number.
 * @param {number} value
 * @param {string} [exact]
 */
export function figure(value, exact) {
  return exact && isShort(exact) ? typeset(exact) : rounded(value);
}

/**
 * Never 0% for an action that is played, nor 100% for one that is not certain.
 * @param {number} probability
 */
export function percent(probability) {
  if (probability > 0 && probability < 0.001) return "<0.1%";
  if (probability > 0.999 && probability < 1) return ">99.9%";
  return `${Number((100 * probability).toFixed(1))}%`;
}

/**
 * Close enough to draw.
 * @param {Payoff} payoff
 */
export function roughValue(payoff) {
  if (typeof payoff === "number") return payoff;
  const [numerator, denominator = 1] = payoff.replace("−", "-").split("/").map(Number);
  return numerator / denominator;
}

/** @param {string} exact An integer or "p/q", as the service writes them. */
function fractionOf(exact) {
  const [numerator, denominator = 1n] = exact.split("/").map(BigInt);
  return { numerator, denominator };
}

/**
 * @param {string[]} fractions
 * @returns {string} Not in lowest terms.
 */
export function exactSum(fractions) {
  let [top, bottom] = [0n, 1n];
  for (const { numerator, denominator } of fractions.map(fractionOf)) {
    [top, bottom] = [top * denominator + numerator * bottom, bottom * denominator];
  }
  return `${top}/${bottom}`;
}

/**
 * @param {Payoff} left
 * @param {Payoff} right Both are doubles, or both exact.
 */
export function isLess(left, right) {
  if (typeof left === "number" || typeof right === "number") return left < right;
  const [x, y] = [fractionOf(left), fractionOf(right)];
  return x.numerator * y.denominator < y.numerator * x.denominator;
}

/**
 * Turns the service's "19/10" back into the 1.9 that was in the file. The value never changes: a
 * fraction with no finite decimal stays as it is.
 * @param {Payoff} payoff
 * @returns {Payoff}
 */
export function asDecimal(payoff) {
  if (typeof payoff === "number") return payoff;
  const { numerator, denominator } = fractionOf(payoff);
  // 2^a·5^b divides 10^max(a, b), and has more bits than that exponent.
  const places = denominator.toString(2).length;
  const scaled = (numerator < 0n ? -numerator : numerator) * 10n ** BigInt(places);
  if (scaled % denominator !== 0n) return payoff;

  const sign = numerator < 0n ? "-" : "";
  const digits = String(scaled / denominator).padStart(places + 1, "0");
  const plain = `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, "");
  const trimmed = digits.replace(/0+$/, "");
  const scientific = `${BigInt(trimmed)}e${digits.length - trimmed.length - places}`;
  const mostlyZeros = plain.length > scientific.length + DOUBLE_DIGITS / 2;
  return sign + (mostlyZeros ? scientific : plain);
}

/**
 * A JSON number where that means just the same as the text, so that a request reads naturally.
 * @param {Payoff} payoff
 * @returns {Payoff}
 */
export function asJsonValue(payoff) {
  if (typeof payoff === "number") return payoff;
  const text = payoff.trim();
  const value = Number(text);
  const same = text.length <= DOUBLE_DIGITS && Number.isFinite(value) && String(value) === text;
  return same ? value : text;
}

/**
 * @param {Payoff} payoff
 * @returns {Payoff}
 */
export function negated(payoff) {
  const text = String(payoff).trim();
  if (text === "" || text === "0") return text;
  return /^[-−]/.test(text) ? text.slice(1) : `-${text.replace(/^\+/, "")}`;
}
