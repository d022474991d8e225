// The textbook diagrams of a game in which a player has two actions.

/** @import {Analysis} from "../analysis.js" */
/** @import {Payoff} from "../api.js" */
/** @import {Axis, Point} from "./plot.js" */
import { actionName, isZeroSum, sizeOf } from "../game.js";
import { isLess } from "../numbers.js";
import { profilesOf } from "../profile.js";
import { hint } from "../widgets.js";
import { Plot, axisFor, shortened } from "./plot.js";

/**
 * How often the player takes their first action.
 * @param {Analysis} analysis
 * @param {number} player
 * @param {number} room Beyond 0 and 1.
 * @returns {Axis}
 */
function probabilityAxis({ game }, player, room) {
  const title = `How often player ${player + 1} plays ${shortened(actionName(game, player, 0))}`;
  const ticks = ["0", "1/4", "1/2", "3/4", "1"];
  return { title, low: -room, high: 1 + room, ticks: ticks.map((text, k) => [k / 4, text]) };
}

/**
 * The matrix with a row for each of the player's actions.
 * @template Entry
 * @param {Entry[][]} matrix
 * @param {number} player
 */
function byOwnAction(matrix, player) {
  return player === 0 ? matrix : matrix[0].map((_, j) => matrix.map((row) => row[j]));
}

/**
 * The graph of the best response, as points of the other's probability and the player's own. Ties
 * are judged on the exact payoffs.
 * @param {Payoff[][][]} payoffs
 * @param {number[][][]} numbers
 * @param {number} player
 * @returns {Point[] | null} Null if every strategy is always best.
 */
function bestResponseCurve(payoffs, numbers, player) {
  const exact = byOwnAction(payoffs[player] ?? payoffs[0], player);
  const [first, second] = payoffs[player] ? exact : [...exact].reverse();
  // The other's second action is at probability 0.
  const [start, end] = [1, 0].map(
    (k) => Number(isLess(second[k], first[k])) - Number(isLess(first[k], second[k])),
  );
  if (start === 0 && end === 0) return null;
  const [from, to] = [start || -end, end || -start].map((sign) => Number(sign > 0));
  const own = byOwnAction(numbers[player], player);
  const [gainAtStart, gainAtEnd] = [1, 0].map((k) => Math.abs(own[0][k] - own[1][k]));
  const turn = gainAtStart / (gainAtStart + gainAtEnd) || 0;
  return [
    [0, from],
    [turn, from],
    [turn, to],
    [1, to],
  ];
}

/**
 * @param {Analysis} analysis
 * @param {number[][][]} numbers
 */
function bestResponseDiagram(analysis, numbers) {
  const axes = [0, 1].map((player) => probabilityAxis(analysis, player, 0.06));
  const plot = new Plot("Best responses: the two curves meet at the Nash equilibria", axes);
  for (const player of [0, 1]) {
    const curve = bestResponseCurve(analysis.payoffs, numbers, player);
    const kind = `response player-${player + 1}`;
    if (curve)
      plot.draw(
        "polyline",
        kind,
        curve.map((point) => (player === 0 ? point.reverse() : point)),
      );
    else
      plot.draw("polygon", kind, [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ]);
  }
  plot.markEquilibria(profilesOf(analysis), ({ p, q }) => [p[0], q[0]]);
  return [
    hint("Each curve is a player’s best response to the other. They meet at the Nash equilibria."),
    plot.figure([
      ["line player-1", "Player 1’s best response"],
      ["line player-2", "Player 2’s best response"],
      ["nash", "Nash equilibrium"],
    ]),
  ];
}

/**
 * The highest or the lowest of the lines, as a function and by its corners.
 * @param {number[][]} lines Each by its heights at 1 and at 0.
 * @param {(...heights: number[]) => number} extreme
 */
function envelopeOf(lines, extreme) {
  /** @type {(x: number) => Point} */
  const at = (x) => [x, extreme(...lines.map(([one, zero]) => zero + x * (one - zero)))];
  const crossings = lines.flatMap(([a1, a0], k) =>
    lines.slice(0, k).map(([b1, b0]) => (a0 - b0) / (a0 - b0 - (a1 - b1))),
  );
  const places = [0, 1, ...crossings.filter((x) => x > 0 && x < 1)].sort((x, y) => x - y);
  return { at, corners: places.map(at) };
}

/**
 * A line for each action of the player who responds. A zero-sum game is drawn in player 1's payoffs.
 * @param {Analysis} analysis
 * @param {number[][][]} numbers
 * @param {number} mixer The player with two actions.
 */
function payoffLines(analysis, numbers, mixer) {
  const { game } = analysis;
  const responder = 1 - mixer;
  const owner = isZeroSum(game) ? 0 : responder;
  const lines = byOwnAction(numbers[owner], responder);
  const names = lines.map((_, action) => shortened(actionName(game, responder, action)));
  const side = owner === responder ? "upper" : "lower";
  const envelope = envelopeOf(lines, owner === responder ? Math.max : Math.min);
  const axes = [
    probabilityAxis(analysis, mixer, 0),
    axisFor(`Player ${owner + 1}’s payoff`, lines.flat()),
  ];
  const plot = new Plot(`Payoff lines, and their ${side} envelope`, axes, names);
  plot.draw("polyline", `envelope player-${responder + 1}`, envelope.corners);
  for (const [one, zero] of lines) {
    plot.draw("polyline", `payoff-line player-${responder + 1}`, [
      [0, zero],
      [1, one],
    ]);
  }
  // Lines that meet at the edge are named in the order in which they come to it.
  const ends = lines.map(([value, start], action) => ({ name: names[action], value, start }));
  plot.nameAtSide(ends.sort((x, y) => y.start - x.start));
  plot.markEquilibria(profilesOf(analysis), ({ p, q }) => envelope.at([p, q][mixer][0]));
  return [
    hint(
      `Each line is an action of player ${responder + 1}, who does best on the ${side} envelope.`,
      isZeroSum(game) &&
        ` Player ${mixer + 1} picks its ${mixer === 0 ? "highest" : "lowest"} point.`,
    ),
    plot.figure([
      [`line envelope player-${responder + 1}`, "Envelope"],
      ["nash", "Nash equilibrium"],
    ]),
  ];
}

/**
 * The diagrams that fit the game, each with its title.
 * @param {Analysis} analysis
 * @param {number[][][]} numbers
 */
export function diagramsOf(analysis, numbers) {
  const size = sizeOf(analysis.game);
  const mixer = size.indexOf(2);
  if (mixer < 0 || size.includes(1)) return null;
  const lines = () => payoffLines(analysis, numbers, mixer);
  if (size[1 - mixer] > 2) return { title: "Payoff lines", build: lines };
  const build = () => [...bestResponseDiagram(analysis, numbers), ...lines()];
  return { title: "Best-response diagram", build };
}
