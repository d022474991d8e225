// The real service, a real Chromium, and the few gestures that every test needs.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";

/** Generous, so that a loaded machine does not fail a test. */
const PATIENCE_MILLISECONDS = 60_000;

/** Resolves to the service's `url`, and `stop`. */
export async function startService(...flags) {
  const binary = process.env.SADDLE_BINARY ?? "build/saddle";
  const child = spawn(binary, ["--host", "127.0.0.1", "--port", "0", ...flags]);
  const exited = once(child, "exit");
  const log = [];
  const url = await new Promise((resolve, reject) => {
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        log.push(line);
        if (line.includes('"url"')) resolve(JSON.parse(line).url);
      });
    }
    exited.then(() => reject(new Error(`${binary} did not start: ${log.join("\n")}`)), reject);
  });
  const stop = async () => {
    child.kill("SIGKILL");
    await exited;
  };
  return { url: new URL(url).href, stop };
}

export const KEY = "a-key-for-this-test-alone";

/** Starts a service that asks for KEY, for the length of test `t`. Resolves to its URL. */
export async function keyedService(t) {
  const folder = mkdtempSync(join(tmpdir(), "saddle-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "keys"), `${KEY}\n`, { mode: 0o600 });
  const service = await startService("--api-key-file", join(folder, "keys"));
  t.after(service.stop);
  return service.url;
}

export function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "Put chromium on PATH, or its full path in CHROMIUM.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Serves `handler` on another loopback port for the length of test `t`. */
export async function serve(t, handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  server.unref(); // A failing hook skips the later ones, which must not leave the run hanging.
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/`;
}

/**
 * Starts a service and a browser for the enclosing `describe`. Its `open(t, address, options)`
 * gives a page in a fresh profile, and fails `t` on any script error or CSP violation there.
 */
export function useSite(...flags) {
  const site = {};
  let browser;
  before(async () => {
    Object.assign(site, await startService(...flags));
    browser = await launchBrowser();
  });
  after(() => Promise.all([browser?.close(), site.stop?.()]));

  site.open = async (t, address = "", options = {}) => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ permissions, ...options });
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const page = await context.newPage();
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.stack));
    await page.exposeFunction("reportFault", (fault) => page.faults.push(fault));
    await page.addInitScript(() =>
      document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) =>
        window.reportFault(`CSP: ${effectiveDirective}`),
      ),
    );
    t.after(async () => {
      await context.close();
      assert.deepEqual(page.faults, []);
    });
    await page.goto(new URL(address, site.url).href);
    // The longest time limit, so that a loaded machine cuts nothing short.
    await page.evaluate(() => {
      const menu = document.querySelector("#time-limit");
      if (menu) menu.selectedIndex = menu.length - 1;
    });
    return page;
  };
  return site;
}

/** Retries `check` until it stops throwing. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}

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

/** A seeded game of opposed interests: the kind that is slowest to solve. */
export function opposedGame(rows, columns) {
  let state = 1;
  const draw = () => (state = (state * 48271) % 2147483647) % 1000;
  const A = Array.from({ length: rows }, () => Array.from({ length: columns }, draw));
  return { A, B: A.map((row) => row.map((a) => draw() - a)) };
}

/**
 * A chart of win rates, in percent. Rock, Paper and the two alike Scissors are viable, and
 * "Fighter k" trails them by k / 2.
 */
export function chart(size) {
  const viable = ["Rock", "Paper", "Scissors", "Shears"];
  const names = Array.from({ length: size }, (_, k) => viable[k] ?? `Fighter ${k}`);
  const edge = (i, j) => {
    if (i > 3 || j > 3) return ((j > 3 ? j : 0) - (i > 3 ? i : 0)) / 2;
    return [0, 10, -10][(Math.min(i, 2) - Math.min(j, 2) + 3) % 3];
  };
  const A = names.map((_, i) => names.map((_, j) => 50 + edge(i, j)));
  return { A, row_labels: names, column_labels: names };
}
