// Keeps the game through a reload, in storage that ends with the tab.

/** @import {Game} from "./game.js" */
import { gameFromJson, gameToJson, sizeOf } from "./game.js";

const KEY = `saddle-game-1:${location.pathname}`;
/** Browsers allow about five million characters, and a payoff takes at least two. */
const MOST_PAYOFFS = 2_500_000;

/** @param {object} state */
function stored(state) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
    return true;
  } catch {
    return false; // It is full, or the user has turned it off.
  }
}

/**
 * @param {Game} game
 * @param {string} example Its name in the menu, if it is one.
 */
export function keepGame(game, example) {
  const [rows, columns] = sizeOf(game);
  const mayFit = rows * columns * game.payoffs.length <= MOST_PAYOFFS;
  if (!(mayFit && stored({ json: gameToJson(game), notes: game.notes, example }))) {
    stored({ message: `The game of ${rows} × ${columns} was too large to keep. Open it again.` });
  }
}

/** @returns {{game?: Game, example?: string, message?: string}} */
export function keptGame() {
  try {
    const { json, notes, ...rest } = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
    return { ...rest, game: json && { ...gameFromJson(json), notes } };
  } catch {
    return {};
  }
}
