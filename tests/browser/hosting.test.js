import assert from "node:assert/strict";
import { request } from "node:http";
import { describe, it } from "node:test";
import { inflateSync } from "node:zlib";
import * as ui from "./support.js";

const PREFIX = "/tools/saddle/";
const { KEY } = ui;

/** A reverse proxy that serves `target` under PREFIX, and records any other path asked of it. */
function proxyTo(target, strays) {
  return (incoming, outgoing) => {
    const { url, method, headers } = incoming;
    if (!url.startsWith(PREFIX)) {
      strays.push(url);
      outgoing.writeHead(404).end();
      return;
    }
    const onward = request(target + url.slice(PREFIX.length), { method, headers }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(onward.on("error", () => outgoing.destroy()));
  };
}

/** Calls the API as a front end on another origin would, with headers that need a preflight. */
async function callFromElsewhere(t, site, game, headers = {}) {
  const elsewhere = await ui.serve(t, (_, outgoing) => outgoing.end("<!doctype html>"));
  const page = await site.open(t, elsewhere);
  const init = {
    method: "POST",
    headers: { "Content-Type": "application/json", ...headers },
    body: JSON.stringify(game),
  };
  return page.evaluate(
    async ([url, options]) => {
      const reply = await fetch(url, options);
      const id = reply.headers.get("X-Request-Id");
      return { type: reply.type, status: reply.status, id, body: await reply.json() };
    },
    [`${site.url}zerosum`, init],
  );
}

describe("hosting", () => {
  const site = ui.useSite();

  it("works under a path prefix, and asks for nothing outside it", async (t) => {
    const strays = [];
    const base = new URL(PREFIX, await ui.serve(t, proxyTo(site.url, strays))).href;
    const page = await site.open(t, base);
    await ui.pasteGame(page, [
      [4, 1],
      [1, 2],
    ]);
    await ui.solve(page);
    assert.equal(`${await ui.strategies(page)}`, "1/4,3/4,1/4,3/4");
    assert.ok((await ui.copied(page, "Copy share link")).startsWith(`${base}#`));
    assert.ok((await ui.copied(page, "Copy as curl")).startsWith(`curl '${base}enumerate`));
    await page.getByRole("link", { name: "API reference" }).click();
    await page.locator("#solve").getByRole("button", { name: "Run" }).click();
    await ui.told(page, /^200/);
    assert.deepEqual(strays, []);
  });

  it("lets a page on another origin call the API and read its errors", async (t) => {
    const solved = await callFromElsewhere(t, site, {
      A: [
        [4, 1],
        [1, 2],
      ],
    });
    assert.deepEqual([solved.type, solved.body.value], ["cors", 1.75]);
    assert.ok(solved.id);
    const refused = await callFromElsewhere(t, site, { A: [[4, "x"]] });
    assert.deepEqual([refused.status, refused.body.pointer], [400, "/A/0/1"]);
  });

  // Every test fails on a violation. This one shows that a violation would be seen.
  it("is served with a policy that stops inline scripts", async (t) => {
    const page = await site.open(t);
    await page.evaluate(() => {
      const script = document.createElement("script");
      script.textContent = "document.title = 'ran'";
      document.body.append(script);
    });
    await ui.eventually(() => assert.deepEqual(page.faults, ["CSP: script-src-elem"]));
    page.faults.length = 0;
    assert.notEqual(await page.title(), "ran");
  });

  it("would be caught if it were not accessible", async (t) => {
    const page = await site.open(t);
    await page
      .locator("#add-row")
      .evaluate((button) => (button.ariaLabel = button.textContent = ""));
    await assert.rejects(ui.assertAccessible(page), /button-name/);
  });

  it("says so when the service is gone", async (t) => {
    const service = await ui.startService();
    t.after(service.stop);
    const page = await site.open(t, service.url);
    await service.stop();
    await ui.press(page, "Solve");
    await ui.warned(page, /No reply/);
    assert.ok(await page.getByRole("button", { name: "Cancel" }).isHidden());
  });

  it("asks for a key when the service does, and never copies it", async (t) => {
    const url = await ui.keyedService(t);
    const page = await site.open(t, url);
    const field = page.getByLabel("API key");
    assert.ok(await field.isHidden());
    await ui.press(page, "Solve");
    await field.fill("wrong");
    await field.press("Enter");
    await ui.warned(page, /refused that key/);
    await field.fill(KEY);
    await field.press("Enter");
    assert.equal(await ui.headline(page), "Exactly 3 Nash equilibria");

    const command = await ui.copied(page, "Copy as curl");
    assert.match(command, /Bearer \$SADDLE_API_KEY/);
    const link = await ui.copied(page, "Copy share link");
    const unpacked = inflateSync(Buffer.from(link.split("game=")[1], "base64url"));
    for (const text of [command, link, `${unpacked}`, page.url()]) assert.ok(!text.includes(KEY));

    const keyed = { ...site, url };
    const reply = await callFromElsewhere(
      t,
      keyed,
      { A: [[7]] },
      { Authorization: `Bearer ${KEY}` },
    );
    assert.equal(reply.body.value, 7);
  });
});
