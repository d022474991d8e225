// Moving through the payoff grid by keyboard, as in a spreadsheet. The grid is one tab stop.

const STOPS = "input, button:enabled";

/** @param {Element} parent */
function stopsIn(parent) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(STOPS)]);
}

/**
 * Left and right move the caret until it reaches that end of the text, or all is selected.
 * @param {HTMLElement} from
 * @param {number} step
 */
function leavesField(from, step) {
  if (!(from instanceof HTMLInputElement)) return true;
  return step < 0 ? from.selectionStart === 0 : from.selectionEnd === from.value.length;
}

/**
 * @param {HTMLElement} from
 * @param {HTMLElement[]} stops
 * @param {number} step
 * @returns {HTMLElement | undefined}
 */
function along(from, stops, step) {
  return stops[stops.indexOf(from) + step];
}

/**
 * The same player's field in the cell above or below.
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} cell
 * @param {HTMLElement} from
 * @param {number} step
 */
function vertical(table, cell, from, step) {
  const place = stopsIn(cell).indexOf(from);
  const stops = [...table.rows].flatMap(({ cells }) => {
    const fields = cells[cell.cellIndex] ? stopsIn(cells[cell.cellIndex]) : [];
    return fields[place] ?? fields[0] ?? [];
  });
  return along(from, stops, step);
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLElement} from
 * @param {KeyboardEvent} event
 * @param {HTMLElement} exit
 */
function destination(table, from, { key, shiftKey }, exit) {
  const cell = /** @type {HTMLTableCellElement} */ (from.closest("td, th"));
  if (key === "Enter" && from instanceof HTMLInputElement) {
    // Labels lead to labels and payoffs to payoffs, so that either can be typed in one run.
    const peers = stopsIn(table).filter((stop) => stop.dataset.kind === from.dataset.kind);
    return along(from, peers, shiftKey ? -1 : 1) ?? (shiftKey ? undefined : exit);
  }
  if (shiftKey || !key.startsWith("Arrow")) return undefined;
  const step = key === "ArrowUp" || key === "ArrowLeft" ? -1 : 1;
  if (key === "ArrowUp" || key === "ArrowDown") return vertical(table, cell, from, step);
  const row = /** @type {HTMLElement} */ (cell.parentElement);
  return leavesField(from, step) ? along(from, stopsIn(row), step) : undefined;
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLElement} exit Where Enter leads from the last field.
 */
export function enableKeys(table, exit) {
  for (const stop of table.querySelectorAll("input, button")) stop.setAttribute("tabindex", "-1");
  let [current] = stopsIn(table).filter(({ dataset }) => dataset.kind === "payoff");
  current.tabIndex = 0;
  table.addEventListener("focusin", ({ target }) => {
    current.tabIndex = -1;
    current = /** @type {HTMLElement} */ (target);
    current.tabIndex = 0;
    if (target instanceof HTMLInputElement) target.select();
  });
  table.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const next = destination(table, /** @type {HTMLElement} */ (event.target), event, exit);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
}
