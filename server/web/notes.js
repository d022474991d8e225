// What the service says of how it read the game, and the other ways to read it.

/** @import {Note, Options, Payoff, Reading} from "./api.js" */
/** @import {Game} from "./game.js" */
import { readable } from "./api.js";
import { element } from "./dom.js";
import { asDecimal, rounded, typeset } from "./numbers.js";
import { button, fold } from "./widgets.js";

/** Further notes unfold. */
const MOST_NOTES = 3;

/** @param {Payoff} payoff */
function short(payoff) {
  return typeof payoff === "number" ? rounded(payoff) : typeset(asDecimal(payoff));
}

/**
 * @param {Reading} reading
 * @param {(options: Options) => void} pick
 */
function preview({ options, rows, columns, A, B }, pick) {
  const lines = A.map((row, i) => [
    ...row.map((a, j) => (B ? `${short(a)}, ${short(B[i][j])}` : short(a))),
    ...(columns > row.length ? ["…"] : []),
  ]);
  if (rows > A.length) lines.push(lines[0].map(() => "⋮"));
  const cells = lines.flat().map((text) => element("span", {}, text, " "));
  const corner = element("span", { class: "corner" }, ...cells);
  corner.style.setProperty("--columns", `${lines[0].length}`);
  const title = element("b", {}, `${rows} × ${columns}, ${B ? "pairs of payoffs" : "zero-sum"} `);
  return button({ class: "reading" }, () => pick(options), title, corner);
}

/**
 * A button for each reading, with the top left of its game.
 * @param {Reading[]} readings
 * @param {(options: Options) => void} pick
 */
export function previews(readings, pick) {
  return element("div", { class: "readings" }, ...readings.map((each) => preview(each, pick)));
}

/**
 * The cause, without the last sentence, which tells a program the options of each reading.
 * @param {string} detail
 */
export function withoutOptions(detail) {
  return detail.replace(/ Set \w+=.*$/s, "");
}

/** @param {Note} note */
function sentence({ detail, line }) {
  const place = line && !new RegExp(`\\blines? ${line}\\b`, "i").test(detail);
  return element("p", {}, place ? `Line ${line}: ` : "", withoutOptions(readable(detail)));
}

/** @param {Game} game */
export function notesOf({ notes = [], reread }) {
  const sentences = notes.filter(({ readings }) => !readings).map(sentence);
  const rest = sentences.splice(MOST_NOTES);
  const doubts = notes.flatMap((note) => {
    if (!note.readings) return [];
    // The file is gone after a reload.
    if (!reread) return [sentence(note), element("p", {}, "Open it again to read it another way.")];
    return [sentence(note), element("p", {}, "Did you mean:"), previews(note.readings, reread)];
  });
  return [...sentences, rest.length > 0 && fold(`${rest.length} more`, ...rest), ...doubts];
}
