// Games for the tests.

/** A seeded game of opposed interests: the kind that is slowest to solve. */
export function opposedGame(rows, columns) {
  let state = 1;
  const draw = () => (state = (state * 48271) % 2147483647) % 1000;
  const A = Array.from({ length: rows }, () => Array.from({ length: columns }, draw));
  return { A, B: A.map((row) => row.map((a) => draw() - a)) };
}

/**
 * A chart of win rates, in percent. Rock, Paper and the two alike Scissors are viable, and
 * "Fighter k" trails them by k / 2.
 */
export function chart(size) {
  const viable = ["Rock", "Paper", "Scissors", "Shears"];
  const names = Array.from({ length: size }, (_, k) => viable[k] ?? `Fighter ${k}`);
  const edge = (i, j) => {
    if (i > 3 || j > 3) return ((j > 3 ? j : 0) - (i > 3 ? i : 0)) / 2;
    return [0, 10, -10][(Math.min(i, 2) - Math.min(j, 2) + 3) % 3];
  };
  const A = names.map((_, i) => names.map((_, j) => 50 + edge(i, j)));
  return { A, row_labels: names, column_labels: names };
}
