// What a user does on the pages and sees there, with all else that a test needs.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { eventually } from "./site.js";

export * from "./games.js";
export * from "./site.js";

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Players, rows and columns count from 1, as on the page. */
export function payoff(page, player, row, column) {
  const cells = page
    .locator(".grid tbody tr:has(.cell)")
    .nth(row - 1)
    .locator(".cell");
  return cells.nth(column - 1).locator(`input.player-${player}`);
}

export async function told(page, pattern) {
  await page.getByRole("status").filter({ hasText: pattern }).waitFor();
}

export async function warned(page, pattern) {
  await page.getByRole("alert").filter({ hasText: pattern }).waitFor();
}

/** Waits for a result, and returns its headline. */
export function headline(page) {
  return page.locator("#result h2").textContent();
}

export async function solve(page) {
  await press(page, "Solve");
  return headline(page);
}

/** The figures beside the bars, for each player. */
export function strategies(page) {
  const answer = page.locator("#result > [aria-live]");
  return Promise.all([1, 2].map((n) => answer.locator(`.player-${n} li b`).allTextContents()));
}

/** The text that shows, with single spaces. */
export async function textOf(locator) {
  return (await locator.innerText()).replace(/\s+/g, " ").trim();
}

export function resultText(page) {
  return textOf(page.locator("#result"));
}

/** The body of a table, each row as its cells between bars. */
export function rowsOf(table) {
  return table
    .locator("tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((x) => x.innerText.replace(/\s+/g, " ")).join(" | ")),
    );
}

/** Waits until a part of the result has its content, and returns it. */
export async function loaded(fold) {
  await fold.locator(":scope > .stack:not([aria-busy]):not(:empty)").waitFor();
  return fold;
}

export async function unfold(page, title) {
  const summary = page.locator("summary", { hasText: title });
  await summary.click();
  return loaded(page.locator("details", { has: summary }));
}

/** Does something that saves a file, and returns the file's name and text. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

/** Changes the replies of an endpoint, to show what no game brings about on every machine. */
export function amend(page, endpoint, change, times) {
  const handler = async (route) => {
    const reply = await (await route.fetch()).json();
    await route.fulfill({ json: reply, ...change(reply) });
  };
  return page.route(({ pathname }) => pathname.endsWith(`/${endpoint}`), handler, { times });
}

export async function solveGame(page, game) {
  await pasteGame(page, game);
  return solve(page);
}

export async function solveExample(page, name) {
  await page.getByLabel("Example").selectOption(name);
  return solve(page);
}

/** The grid's rows, with a cell as "3" or "3 1". */
export function gridText(page) {
  return page
    .locator(".grid tbody tr:has(.cell)")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll(".cell")].map((cell) =>
          [...cell.querySelectorAll("input")].map(({ value }) => value).join(" "),
        ),
      ),
    );
}

/** Column labels, then row labels. */
export function labels(page) {
  return page.locator(".grid th input").evaluateAll((fields) => fields.map(({ value }) => value));
}

/** Pastes through the real clipboard, wherever the focus is. */
export async function paste(page, text) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press("ControlOrMeta+V");
}

export async function pasteGame(page, game) {
  await page.locator("#status").evaluate((line) => line.replaceChildren());
  await paste(page, JSON.stringify(game));
  await told(page, /Pasted/);
}

/** `files` maps names to contents. */
export async function openFiles(page, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open file")]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(content),
    })),
  );
}

/** Presses a copy button, and returns what it copied. */
export async function copied(page, name, within = page) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await press(within, name);
  return eventually(async () => {
    const text = await page.evaluate(() => navigator.clipboard.readText());
    assert.notEqual(text, "");
    return text;
  });
}

/** Opens everything that unfolds within the locator's elements. */
export function unfoldAll(locator) {
  return locator.locator("details").evaluateAll((folds) => folds.forEach((x) => (x.open = true)));
}

export async function unfoldResult(page) {
  await unfoldAll(page.locator("#result"));
  for (const fold of await page.locator("#result details").all()) await loaded(fold);
}

/** Runs all of axe-core's rules in the light scheme, and that of contrast in the dark one too. */
export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  for (const [colorScheme, runOnly] of [["dark", "color-contrast"], ["light"]]) {
    await page.emulateMedia({ colorScheme });
    const found = await page.evaluate(async (only) => {
      // Preloading would fetch the style sheets in a way that the page's policy forbids.
      const options = { preload: false, resultTypes: ["violations"] };
      if (only) options.runOnly = [only];
      const { violations } = await window.axe.run(options);
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    }, runOnly);
    assert.deepEqual(found, [], colorScheme);
  }
}
