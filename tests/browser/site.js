// The real service, and a real Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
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
  // The headless shell opens a page in less than half the time that the whole browser takes.
  const onPath = ["chromium-headless-shell", "chromium"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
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
