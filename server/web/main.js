// Connects the page's controls to the editor, the service and the result.

/** @import {Options} from "./api.js" */
/** @import {Parts} from "./importing.js" */
import { complain, run, say, stop } from "./activity.js";
import { analyse, requesterOf } from "./analysis.js";
import { Problem } from "./api.js";
import { byId, element, fill } from "./dom.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { copyCommands, copyText, saveGame } from "./exporting.js";
import { fitsGrid, gameFromJson, isZeroSum, sizeOf } from "./game.js";
import { importGame } from "./importing.js";
import { headline } from "./result/headline.js";
import { Result } from "./result/result.js";
import { keepGame, keptGame } from "./session.js";
import { gameInLink, shareLink } from "./share.js";
import { button } from "./widgets.js";

const exampleMenu = byId("example", HTMLSelectElement);
const limitMenu = byId("time-limit", HTMLSelectElement);
const fileInput = byId("file", HTMLInputElement);
const solveButton = byId("solve", HTMLButtonElement);
const resultPane = byId("result", HTMLElement);

const [FIRST_EXAMPLE] = Object.keys(EXAMPLES);
const kept = keptGame();
exampleMenu.append(...Object.keys(EXAMPLES).map((name) => element("option", {}, name)));
exampleMenu.value = kept.example ?? FIRST_EXAMPLE;
say(kept.message ?? "");

const editor = new Editor(kept.game ?? gameFromJson(EXAMPLES[FIRST_EXAMPLE]()), () => {
  stop();
  clearResult();
  exampleMenu.value = "";
  // A link left in the address bar would no longer be this game's.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
});

/** @type {Result | undefined} */
let result;

/**
 * Handles an event, and puts any failure on the page.
 * @template {Event} Kind
 * @param {EventTarget} target
 * @param {string} type
 * @param {(event: Kind) => unknown} action
 */
function on(target, type, action) {
  target.addEventListener(type, async (event) => {
    try {
      await action(/** @type {Kind} */ (event));
    } catch (error) {
      complain(error);
    }
  });
}

function clearResult() {
  result?.stop();
  result = undefined;
  editor.mark(null);
  fill(resultPane);
}

/**
 * A button that solves again with the next longer limit, if there is one.
 * @param {string} timeLimit The one that ran out.
 * @param {boolean} ranges
 */
function tryLonger(timeLimit, ranges) {
  const longer = [...limitMenu.options].find(({ value }) => Number(value) > Number(timeLimit));
  if (!longer) return null;
  const retry = () => {
    longer.selected = true;
    solveAgain(ranges);
  };
  return button({}, retry, `Try for ${longer.text}`);
}

/**
 * For a button that the new result will remove, and whose focus must go somewhere.
 * @param {boolean} ranges
 */
function solveAgain(ranges) {
  solveButton.focus();
  solve(ranges).catch(complain);
}

/** @param {boolean} [ranges] Whether to find them however large the game is. */
async function solve(ranges = false) {
  clearResult();
  editor.forgetHistory();
  const settings = { timeLimit: limitMenu.value, ranges };
  const offer = () => tryLonger(settings.timeLimit, ranges);
  try {
    const limit = Number(settings.timeLimit);
    const done = await run("Solving…", (signal) => analyse(editor.game, settings, signal), limit);
    if (!done) return;
    result = new Result(done.value, {
      mark: (marks) => editor.mark(marks),
      tryLonger: offer,
      findRanges: () => solveAgain(true),
    });
    fill(resultPane, ...result.nodes);
    // On a narrow screen the result starts below the fold, and beside a tall map above it.
    const { top } = resultPane.getBoundingClientRect();
    if (top < 0 || top > innerHeight / 2) resultPane.scrollIntoView();
    say(`${headline(done.value)}, found in ${Math.max(done.seconds, 0.01).toFixed(2)}\u00a0s.`);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (!editor.blame(error.pointer, error.message)) complain(error, error.isTimeOut && offer());
  }
}

/**
 * @param {Parts} parts
 * @param {boolean} [forPlayer2] Whether a table of the game's own size is player 2's payoffs.
 * @param {Options} [options]
 */
async function load(parts, forPlayer2 = false, options = {}) {
  const imported = await importGame({ parts, options });
  if (!imported) return;
  const { game, message } = imported;
  /** @param {Options} added */
  const reread = (added) =>
    load(imported.parts, forPlayer2, { ...imported.options, ...added }).catch(complain);
  if (forPlayer2 && isZeroSum(game) && `${sizeOf(game)}` === `${sizeOf(editor.game)}`) {
    const payoffs = [editor.game.payoffs[0], game.payoffs[0]];
    const joined = { labels: editor.game.labels, payoffs, notes: game.notes, reread };
    editor.replace(joined, "Pasted player 2’s payoffs.");
  } else {
    editor.replace({ ...game, reread }, message);
  }
}

/** Before there is a result, the request that would solve the game. */
function requestsOnShow() {
  if (result) return result.requests;
  const requester = requesterOf(editor.game, { timeLimit: limitMenu.value });
  return [requester("solve", fitsGrid(editor.game) ? { exact: "true" } : {})];
}

/** @param {Iterable<File>} files Two are player 1's and player 2's, in the order of their names. */
function loadFiles(files) {
  return load([...files].sort((x, y) => x.name.localeCompare(y.name)));
}

/** @param {ClipboardEvent} event */
async function paste(event) {
  const target = event.target instanceof HTMLElement ? event.target : document.body;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const several = /[\t\n\r]/.test(text.trim());
  const isSource = /[[{]|\w\(/.test(text) && target.dataset.kind !== "label";
  if (target.closest("dialog") || !(several || isSource)) return;
  event.preventDefault();
  await load([text], target.dataset.player === "1");
}

async function followLink() {
  const { href, hash } = location;
  const game = await gameInLink(hash);
  if (!game) return;
  editor.replace(game, "");
  history.replaceState(null, "", href);
  await solve();
}

on(exampleMenu, "change", () => {
  const name = exampleMenu.value;
  editor.replace(gameFromJson(EXAMPLES[name]()), `Loaded “${name}”.`);
  exampleMenu.value = name;
});
on(byId("open", HTMLElement), "click", () => fileInput.click());
on(fileInput, "change", async () => {
  const files = [...(fileInput.files ?? [])];
  fileInput.value = ""; // Choosing the same file again is then a change too.
  if (files.length > 0) await loadFiles(files);
});
on(document, "dragover", (/** @type {DragEvent} */ event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
on(document, "drop", async (/** @type {DragEvent} */ event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  if (!document.querySelector("dialog[open]")) await loadFiles(event.dataTransfer.files);
});
on(byId("paste", HTMLElement), "click", () => load([]));
on(document, "paste", paste);

on(solveButton, "click", () => solve());
on(document, "keydown", async (/** @type {KeyboardEvent} */ event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  if (document.querySelector("dialog[open]")) return;
  event.preventDefault();
  await solve();
});

on(byId("share", HTMLElement), "click", async () =>
  copyText(await shareLink(editor.game), "Link copied."),
);
on(byId("curl", HTMLElement), "click", () => copyCommands(requestsOnShow()));
on(byId("save", HTMLElement), "click", () => saveGame(editor.game));

// A phone may discard a hidden tab without a last event, and older Safari sends only `pagehide`.
on(document, "visibilitychange", () => document.hidden && keepGame(editor.game, exampleMenu.value));
on(window, "pagehide", () => keepGame(editor.game, exampleMenu.value));
on(window, "hashchange", followLink);
followLink().catch(complain);
