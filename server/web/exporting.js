// Taking text and files out of the page.

/** @import {Analysis, Request} from "./analysis.js" */
/** @import {Payoff, Profile} from "./api.js" */
/** @import {Game} from "./game.js" */
import { say } from "./activity.js";
import { curlCommand } from "./curl.js";
import { ask, byId, element } from "./dom.js";
import { actionNames, isZeroSum } from "./game.js";
import { profilesOf, sideOf } from "./profile.js";

/** A longer game goes into a file. Terminals are slow to take it, and Linux refuses 128 KiB. */
const LONGEST_INLINE_GAME = 20_000;
/** Tells Excel that a CSV file is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";
const NUMBER = /^ *[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+|\/\d+|%)? *$/i;
/**
 * Where a spreadsheet would start a formula. Some take the full-width signs too, and one that expects
 * semicolons or tabs misses our quotes, so that it may start a cell within a label.
 */
const FORMULA = /([;\t\r\n]|^)(?=[\s"]*[-+=@－＋＝＠])|^(?=[\t\r\n])/g;

/**
 * Over plain HTTP browsers give no access to the clipboard, so the text is then shown, selected.
 * @param {string} text
 * @param {string} message Says that it was copied.
 */
export async function copyText(text, message) {
  try {
    await navigator.clipboard.writeText(text);
    say(message);
  } catch {
    const field = byId("copy-text", HTMLTextAreaElement);
    field.value = text;
    field.select();
    await ask(byId("copy-dialog", HTMLDialogElement));
  }
}

/** @param {File} file */
function download(file) {
  const url = URL.createObjectURL(file);
  element("a", { href: url, download: file.name }).click();
  URL.revokeObjectURL(url);
}

/** @param {Request[]} requests All about one game. */
export function copyCommands(requests) {
  let { body } = requests[0];
  if (typeof body === "string" && body.length > LONGEST_INLINE_GAME) {
    body = new File([body], "saddle-game.json", { type: "application/json" });
    download(body);
  }
  const commands = requests.map((request) => curlCommand({ ...request, body }));
  const what = commands.length === 1 ? "Command" : `${commands.length} commands`;
  const where = body instanceof File ? ` Run it in the folder that holds ${body.name}.` : "";
  return copyText(commands.join("\n"), `${what} copied.${where}`);
}

/**
 * An apostrophe in front keeps a formula as text.
 * @param {Payoff} value
 */
function csvCell(value) {
  if (Number.isNaN(value)) return "";
  const text = String(value);
  if (text === "" || NUMBER.test(text)) return text;
  return `"${text.replace(FORMULA, "$1'").replaceAll('"', '""')}"`;
}

/**
 * @param {Payoff[][]} rows
 * @param {string} name
 */
function saveCsv(rows, name) {
  const lines = rows.map((row) => `${row.map(csvCell).join(",")}\r\n`);
  download(new File([BYTE_ORDER_MARK, ...lines], name, { type: "text/csv" }));
}

/** @param {Game} game */
export function saveGame(game) {
  const [A, B] = game.payoffs;
  const [rows, columns] = actionNames(game);
  /** @type {(i: number, j: number) => Payoff} */
  const cell = (i, j) => (isZeroSum(game) ? A[i][j] : `(${A[i][j]}, ${B[i][j]})`);
  const lines = rows.map((name, i) => [name, ...columns.map((_, j) => cell(i, j))]);
  saveCsv([["", ...columns], ...lines], "saddle-game.csv");
}

/**
 * A line for each action in each equilibrium.
 * @param {Analysis} analysis
 */
export function saveResultAsCsv(analysis) {
  const ranges = analysis.entropy?.ranges;
  const head = ["equilibrium", "player", "action", "probability", "payoff", "shortfall"];
  const lines = profilesOf(analysis).flatMap(({ name, profile }) =>
    actionNames(analysis.game).flatMap((names, player) =>
      sideOf(analysis.payoffs, profile, player).actions.map((entry, k) => [
        ...[name, player + 1, names[k], entry.probability, entry.payoff, entry.shortfall],
        ...(ranges?.[player][k] ?? []),
      ]),
    ),
  );
  saveCsv([ranges ? [...head, "least", "most"] : head, ...lines], "saddle-result.csv");
}

/**
 * @param {Game} game
 * @param {Profile} profile
 */
export function saveResultAsJson(game, profile) {
  const [row_labels, column_labels] = actionNames(game);
  const json = JSON.stringify({ ...profile, row_labels, column_labels });
  download(new File([json], "saddle-result.json", { type: "application/json" }));
}
