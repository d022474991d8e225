// Convex sets in the plane.

/** @import {Point} from "./plot.js" */

/** A side that is off by this share of the plot is off by less than a pixel. */
const UNSEEN = 1e-3;
/** Each round may double the corners, so this is enough for a circle. */
const MOST_ROUNDS = 8;

/**
 * Andrew's monotone chain.
 * @param {Point[]} points
 * @returns {Point[]} The corners, anticlockwise.
 */
export function convexHull(points) {
  const distinct = new Map(points.map((point) => [`${point}`, point]));
  const sorted = [...distinct.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  /** @type {(a: Point, b: Point, c: Point) => boolean} */
  const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  /** @param {Point[]} order */
  const chain = (order) => {
    /** @type {Point[]} */
    const kept = [];
    for (const point of order) {
      while (kept.length > 1 && !turnsLeft(kept[kept.length - 2], kept[kept.length - 1], point)) {
        kept.pop();
      }
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return sorted.length < 2 ? sorted : [...chain(sorted), ...chain([...sorted].reverse())];
}

/**
 * Each side by its first corner and its outward normal, along which the plot is 1 long.
 * @param {Point[]} corners
 * @param {number[]} extents Of the plot.
 */
function sidesOf(corners, [width, height]) {
  return corners.flatMap((from, k) => {
    const to = corners[(k + 1) % corners.length];
    const [dx, dy] = [(to[0] - from[0]) / width, (to[1] - from[1]) / height];
    const length = Math.hypot(dx, dy);
    const normal = [dy / length / width, -dx / length / height];
    return length > 0 ? [{ name: `${from} ${to}`, from, normal }] : [];
  });
}

/**
 * Finds a convex set from its furthest point in any direction: each side of the hull so far is
 * pushed outwards until none moves (the dichotomic search of bi-objective programming).
 * @param {(directions: Point[]) => Promise<Point[]>} furthest
 * @param {number[]} extents Of the plot.
 */
export async function traceRegion(furthest, extents) {
  let corners = convexHull(
    await furthest([
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]),
  );
  const asked = new Set();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const sides = sidesOf(corners, extents).filter(({ name }) => !asked.has(name));
    if (sides.length === 0) break;
    const found = await furthest(sides.map(({ normal }) => normal));
    const beyond = found.filter(([x, y], k) => {
      const { from, normal } = sides[k];
      return (x - from[0]) * normal[0] + (y - from[1]) * normal[1] > UNSEEN;
    });
    for (const { name } of sides) asked.add(name);
    corners = convexHull([...corners, ...beyond]);
  }
  return corners;
}
