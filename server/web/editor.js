// The game on the page: its drawing, and the controls that change its shape.

/** @import {Game} from "./game.js" */
/** @import {Board, Marks} from "./board/marks.js" */
import { say } from "./activity.js";
import { byId, fill } from "./dom.js";
import * as games from "./game.js";
import { Grid } from "./board/grid.js";
import { HeatMap } from "./board/heatmap.js";
import { legendOf } from "./board/marks.js";
import { notesOf } from "./notes.js";

const undoButton = byId("undo", HTMLButtonElement);
const zeroSumBox = byId("zero-sum", HTMLInputElement);
const solveButton = byId("solve", HTMLButtonElement);
const steppers = games.AXES.map((axis) => ({
  add: byId(`add-${axis}`, HTMLButtonElement),
  remove: byId(`remove-${axis}`, HTMLButtonElement),
}));

export class Editor {
  /** @type {Board} */
  #board;
  /** @type {Game[]} The games replaced since the last keystroke in a cell. */
  #history = [];
  #changed;

  /**
   * @param {Game} game
   * @param {() => void} changed Called after every change to the game.
   */
  constructor(game, changed) {
    this.game = game;
    this.#changed = changed;
    this.#board = this.#draw();
    steppers.forEach(({ add, remove }, player) => {
      add.addEventListener("click", () => this.#add(player));
      remove.addEventListener("click", () => this.#remove(player, this.#count(player) - 1));
    });
    zeroSumBox.addEventListener("change", () => {
      const message = zeroSumBox.checked
        ? "Player 2 now loses what player 1 wins."
        : "Each player now has their own payoffs.";
      this.replace(games.withZeroSum(this.game, zeroSumBox.checked), message);
    });
    undoButton.addEventListener("click", () => this.#undo());
  }

  /**
   * @param {Game} game
   * @param {string} message Says what happened, beside Undo.
   */
  replace(game, message) {
    // A large game is not kept: it may be hundreds of megabytes, and it came from elsewhere.
    this.#history = games.fitsGrid(this.game) ? [...this.#history, this.game] : [];
    this.#show(game, message);
  }

  /** @param {Marks | null} marks */
  mark(marks) {
    this.#board.mark(marks);
    fill(byId("legend", HTMLElement), ...(marks ? legendOf(marks) : []));
  }

  /** @type {Board["blame"]} */
  blame(pointer, message) {
    return this.#board.blame(pointer, message);
  }

  forgetHistory() {
    this.#history = [];
    undoButton.hidden = true;
  }

  /** @param {number} player */
  #count(player) {
    return this.game.labels[player].length;
  }

  /** @param {number} player */
  #add(player) {
    const axis = games.AXES[player];
    if (this.#count(player) < games.GRID_LIMIT) {
      this.replace(games.withNewAction(this.game, player), `Added a ${axis}.`);
    } else {
      say(`The grid holds ${games.GRID_LIMIT} ${axis}s. Paste or open a larger game.`);
    }
  }

  /**
   * @param {number} player
   * @param {number} action
   */
  #remove(player, action) {
    const axis = games.AXES[player];
    if (this.#count(player) > 1) {
      this.replace(
        games.withoutAction(this.game, player, action),
        `Removed ${axis} ${action + 1}.`,
      );
    } else {
      say(`A game needs at least one ${axis}.`);
    }
  }

  #undo() {
    const earlier = this.#history.pop();
    if (this.#history.length === 0) solveButton.focus();
    if (earlier) this.#show(earlier, "Undone.");
  }

  /**
   * @param {Game} game
   * @param {string} message
   */
  #show(game, message) {
    const hadFocus = this.#board.node.contains(document.activeElement);
    this.game = game;
    this.#board = this.#draw();
    // On the board as a whole, so that no phone opens its keyboard. Tab goes on from there.
    if (hadFocus) this.#board.node.focus();
    undoButton.hidden = this.#history.length === 0;
    this.#changed();
    say(message);
  }

  /** @returns {Board} */
  #draw() {
    const editable = games.fitsGrid(this.game);
    const board = editable ? this.#grid() : new HeatMap(this.game, () => this.#edited());
    fill(byId("board", HTMLElement), board.node);
    fill(byId("notes", HTMLElement), ...notesOf(this.game));
    byId("shape", HTMLElement).hidden = byId("grid-help", HTMLElement).hidden = !editable;
    zeroSumBox.checked = games.isZeroSum(this.game);
    byId("cell-help", HTMLElement).textContent = zeroSumBox.checked
      ? "Each cell holds what player 1 wins and player 2 loses."
      : "Each cell holds player 1’s payoff, then player 2’s.";
    return board;
  }

  #edited() {
    this.game.source = undefined;
    this.forgetHistory();
    this.#changed();
    say("");
  }

  #grid() {
    return new Grid(this.game, {
      edited: () => this.#edited(),
      remove: (player, action) => this.#remove(player, action),
      exit: solveButton,
    });
  }
}
