// Games from files and pasted text. The service reads them, and the dialog settles what it cannot.

/** @import {Options} from "./api.js" */
/** @import {Game} from "./game.js" */
import { run } from "./activity.js";
import { Problem, post } from "./api.js";
import { ask, byId, fill } from "./dom.js";
import { fitsGrid, gameFromJson, mapPayoffs, sizeOf } from "./game.js";
import { previews, withoutOptions } from "./notes.js";
import { asDecimal } from "./numbers.js";

/** @typedef {File[] | string[]} Parts The whole game, or a table for each player. */
/** @typedef {{game: Game, message: string}} Imported */
/** @typedef {{parts: Parts, options: Options}} Input */

/** The errors that another option, or a change to the text, may cure. */
const CURABLE = ["malformed_body", "invalid_game", "invalid_option"];

const dialog = byId("import-dialog", HTMLDialogElement);
const texts = [byId("import-a", HTMLTextAreaElement), byId("import-b", HTMLTextAreaElement)];
const manual = byId("import-manual", HTMLDetailsElement);
const controls = [...manual.querySelectorAll("select"), ...manual.querySelectorAll("input")];

/**
 * @param {Parts} parts
 * @returns {parts is File[]}
 */
function areFiles(parts) {
  return parts[0] instanceof File;
}

/** @param {Blob[]} blobs */
function bodyOf(blobs) {
  if (blobs.length === 1) return blobs[0];
  const form = new FormData();
  form.append("A", blobs[0]);
  form.append("B", blobs[1]);
  return form;
}

/**
 * @param {Parts} parts
 * @param {Game} game
 */
function describe(parts, game) {
  const size = sizeOf(game).join(" × ");
  const kind = game.payoffs.length === 1 ? "zero-sum game" : "game";
  if (!areFiles(parts)) return `Pasted a ${kind} of ${size}.`;
  const names = parts.map(({ name }, player) =>
    parts.length === 1 ? name : `${name} for player ${player + 1}`,
  );
  return `Opened ${names.join(" and ")}: a ${kind} of ${size}.`;
}

/**
 * @param {Input} input
 * @param {AbortSignal} signal
 * @returns {Promise<Imported>}
 */
async function read({ parts, options }, signal) {
  // The service refuses a table without a line end, as a copied row often is.
  const blobs = areFiles(parts) ? parts : parts.map((text) => new Blob([text, "\n"]));
  const body = bodyOf(blobs);
  const parsed = await post("parse", body, options, signal);
  const game = { ...gameFromJson(parsed), notes: parsed.notes };
  const message = describe(parts, game);
  if (!fitsGrid(game)) {
    const source = body instanceof File ? { file: body, options } : undefined;
    return { game: { ...game, source }, message };
  }
  try {
    // A JSON file may itself ask for `exact`, which cannot be given twice.
    const exact =
      typeof game.payoffs[0][0][0] === "string"
        ? game
        : gameFromJson(await post("parse", body, { ...options, exact: "true" }, signal));
    return { game: { ...mapPayoffs(exact, asDecimal), notes: game.notes }, message };
  } catch (error) {
    if (!(error instanceof Problem && [...CURABLE, "too_large"].includes(error.code))) throw error;
    return { game, message: `${message} Its numbers were rounded to about 16 digits.` };
  }
}

/**
 * Shows the fields for text and for options, with the options that the problem names picked out.
 * @param {Input} input
 * @param {string} problem
 * @returns {Promise<Input | null>}
 */
async function edit({ parts, options }, problem) {
  byId("import-heading", HTMLElement).textContent = areFiles(parts)
    ? `Open ${parts.map(({ name }) => name).join(" and ")}`
    : "Paste a game";
  byId("import-error", HTMLElement).textContent = problem;
  byId("import-texts", HTMLElement).hidden = areFiles(parts);
  texts.forEach((field, index) => (field.value = areFiles(parts) ? "" : (parts[index] ?? "")));
  texts[0].required = !areFiles(parts);
  const named = controls.filter(({ name }) => new RegExp(`“${name}[=”]|${name}=`).test(problem));
  for (const control of controls) {
    control.value = options[control.name] ?? "";
    control.classList.toggle("asked", named.includes(control));
  }
  manual.open = named.length > 0 || Object.keys(options).length > 0;

  const answer = ask(dialog);
  named[0]?.focus();
  if (!(await answer)) return null;
  const chosen = controls.filter(({ value }) => value).map(({ name, value }) => [name, value]);
  const typed = texts[1].value.trim() ? texts.map(({ value }) => value) : [texts[0].value];
  return { parts: areFiles(parts) ? parts : typed, options: Object.fromEntries(chosen) };
}

/**
 * Shows the cause, and a preview of each way to read the input. If none fits, it can be edited.
 * @param {Input} input
 * @param {Problem} problem
 * @returns {Promise<Input | null>}
 */
async function choose(input, { message, readings }) {
  const chooser = byId("readings-dialog", HTMLDialogElement);
  const cause = withoutOptions(message);
  /** @type {Input | undefined} */
  let picked;
  const list = previews(readings, (added) => {
    picked = { ...input, options: { ...input.options, ...added } };
    chooser.close("confirm");
  });
  byId("readings-cause", HTMLElement).textContent = cause;
  fill(byId("readings", HTMLElement), list);
  return (await ask(chooser)) ? (picked ?? edit(input, cause)) : null;
}

/**
 * @param {Input} given With no parts, the user is asked for text.
 * @returns {Promise<(Imported & Input) | null>} Null if the user gave up.
 */
export async function importGame(given) {
  if (given.parts.length > 2) {
    throw new Error("Open one file, or two with a table for each player.");
  }
  let input = given.parts.length > 0 ? given : await edit(given, "");
  while (input) {
    const current = input;
    try {
      const done = await run("Reading…", (signal) => read(current, signal));
      return done && { ...done.value, ...current };
    } catch (error) {
      if (!(error instanceof Problem && CURABLE.includes(error.code))) throw error;
      input = await (error.readings.length > 0
        ? choose(current, error)
        : edit(current, error.message));
    }
  }
  return null;
}
