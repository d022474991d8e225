// The pixels of a heat map, on a diverging scale.

/** @import {Payoff} from "../api.js" */
import { columnFormat, roughValue } from "../numbers.js";

/** About what the screen shows. Beyond it, evenly spaced rows and columns stand for the rest. */
export const MOST_PIXELS = 512;
/** The share of payoffs at each end that is off the scale, lest one huge penalty flatten it. */
const OUTLIERS = 0.01;
/** Each player's colour, as in heatmap.css. It fades into the page at the centre of the scale. */
const COLOURS = [
  [38, 110, 226],
  [226, 112, 16],
];

/**
 * @template Item
 * @param {Item[]} items
 */
function sample(items) {
  const length = Math.min(items.length, MOST_PIXELS);
  return Array.from({ length }, (_, k) => items[Math.floor((k * items.length) / length)]);
}

/**
 * @param {number[]} values
 * @param {number} [value] Without one, the scale is centred on the median.
 */
function scaleOf(values, value) {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  const last = sorted.length - 1;
  const centre = value ?? sorted[last >> 1] ?? 0;
  /** @type {(cut: number) => number} */
  const reachWithout = (cut) => Math.max(centre - sorted[cut], sorted[last - cut] - centre, 0) || 0;
  const cut = Math.floor(sorted.length * OUTLIERS);
  // In a sparse game the outliers are all there is to see.
  const reach = reachWithout(sorted[cut] < sorted[last - cut] ? cut : 0);
  const isCut = reach < reachWithout(0);
  const format = columnFormat([reach, centre % 1]); // Enough decimals to tell the ends apart.
  const low = `${isCut ? "≤ " : ""}${format(centre - reach)}`;
  return {
    centre,
    reach,
    low,
    middle: format(centre),
    high: `${isCut ? "≥ " : ""}${format(centre + reach)}`,
  };
}

/**
 * Paints what is above the centre in the player's own colour, and what is below in the other's.
 * @param {HTMLCanvasElement} canvas
 * @param {Payoff[][]} matrix
 * @param {number} player
 * @param {number} [value]
 */
export function paint(canvas, matrix, player, value) {
  const rows = sample(matrix).map((row) => sample(row).map(roughValue));
  const payoffs = rows.flat();
  const scale = scaleOf(payoffs, value);
  const image = new ImageData(rows[0].length, rows.length);
  payoffs.forEach((payoff, pixel) => {
    const level = (payoff - scale.centre) / scale.reach;
    image.data.set(COLOURS[level > 0 ? player : 1 - player], 4 * pixel);
    image.data[4 * pixel + 3] = 255 * Math.abs(level); // The array clamps it, and takes NaN as 0.
  });
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return scale;
}
