// What the page is doing: one piece of work at a time, with its clock, Cancel and messages.

/** @import {Child} from "./dom.js" */
import { Problem, hasKey, setKey } from "./api.js";
import { ask, byId, fill } from "./dom.js";

const TICK_MILLISECONDS = 100;

const statusLine = byId("status", HTMLElement);
const alertLine = byId("alert", HTMLElement);
const elapsed = byId("elapsed", HTMLElement);
const progressBar = byId("progress", HTMLProgressElement);
const cancelButton = byId("cancel", HTMLButtonElement);

/** @type {AbortController | undefined} */
let running;

/** @param {string} message */
export function say(message) {
  statusLine.textContent = message;
  alertLine.textContent = "";
}

/**
 * @param {unknown} error
 * @param {Child} [remedy] A button.
 */
export function complain(error, remedy) {
  statusLine.textContent = "";
  fill(alertLine, error instanceof Error ? error.message : String(error), remedy);
  alertLine.scrollIntoView({ block: "nearest" });
}

/** @param {number} start From performance.now(). */
function secondsSince(start) {
  return (performance.now() - start) / 1000;
}

/** Abandons the work in hand, if there is any. */
export function stop() {
  running?.abort();
}

function cancel() {
  if (!running) return;
  stop();
  say("Cancelled.");
}

cancelButton.addEventListener("click", cancel);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") cancel();
});

/** @param {boolean} busy */
function showBusy(busy) {
  if (!busy && document.activeElement === cancelButton) byId("solve", HTMLElement).focus();
  byId("busy", HTMLElement).hidden = !busy;
}

/**
 * @param {number} seconds
 * @param {number} [limit] Without one, the bar shows only that work goes on.
 */
function showProgress(seconds, limit) {
  elapsed.textContent = limit ? `${seconds.toFixed(1)} of ${limit} s` : `${seconds.toFixed(1)} s`;
  if (limit) progressBar.value = seconds / limit;
  else progressBar.removeAttribute("value");
}

/**
 * @template Value
 * @param {string} message
 * @param {(signal: AbortSignal) => Promise<Value>} work
 * @param {number} [limit]
 */
async function timed(message, work, limit) {
  stop();
  const controller = (running = new AbortController());
  const start = performance.now();
  const tick = () => showProgress(secondsSince(start), limit);
  const clock = setInterval(tick, TICK_MILLISECONDS);
  tick();
  say(message);
  showBusy(true);
  try {
    const value = await work(controller.signal);
    return controller.signal.aborted ? null : { value, seconds: secondsSince(start) };
  } catch (error) {
    if (controller.signal.aborted) return null;
    say("");
    throw error;
  } finally {
    clearInterval(clock);
    if (running === controller) {
      running = undefined;
      showBusy(false);
    }
  }
}

/** @returns {Promise<boolean>} Whether a key was given. */
async function askForKey() {
  const field = byId("key", HTMLInputElement);
  byId("key-error", HTMLElement).textContent = hasKey() ? "The service refused that key." : "";
  const given = await ask(byId("key-dialog", HTMLDialogElement));
  if (given) setKey(field.value.trim());
  field.value = "";
  return given;
}

/**
 * Runs `work` in place of any other, and again with a key if the service asks for one.
 * @template Value
 * @param {string} message Shown meanwhile.
 * @param {(signal: AbortSignal) => Promise<Value>} work
 * @param {number} [limit] The seconds that it may take.
 * @returns {Promise<{value: Value, seconds: number} | null>} Null if it was cancelled.
 */
export async function run(message, work, limit) {
  for (;;) {
    try {
      return await timed(message, work, limit);
    } catch (error) {
      if (!(error instanceof Problem && error.code === "unauthorized")) throw error;
      if (!(await askForKey())) throw new Error("This service does nothing without a key.");
    }
  }
}
