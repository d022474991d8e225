// Replies are held back or changed on their way, so that nothing depends on the machine's speed.

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as ui from "./support.js";

const TIME_OUT = { code: "time_limit", detail: "Raise `time_limit`." };

function refusal(problem) {
  return { status: 422, contentType: "application/problem+json", json: problem };
}

/** Presses the button that tries longer, and returns the limit that it sends. */
async function tryLonger(page, name, endpoint) {
  await page.getByRole("button", { name }).waitFor();
  const [request] = await Promise.all([page.waitForRequest(endpoint), ui.press(page, name)]);
  return new URL(request.url()).searchParams.get("time_limit");
}

describe("waiting", () => {
  const site = ui.useSite();

  it("shows progress against the time limit, and Cancel drops the request", async (t) => {
    const page = await site.open(t);
    await page.route(/\/enumerate/, () => {});
    await page.evaluate(() => (performance.now = () => 0));
    await page.getByLabel("Time limit").selectOption("60 seconds");
    const [request] = await Promise.all([
      page.waitForRequest(/\/enumerate/),
      ui.press(page, "Solve"),
    ]);
    await page.evaluate(() => (performance.now = () => 15_000));
    await page.getByRole("timer").filter({ hasText: "15.0 of 60 s" }).waitFor();
    assert.equal(await page.getByRole("progressbar").evaluate(({ position }) => position), 0.25);
    await page.evaluate(() => delete performance.now);
    await page.locator("#busy").evaluate((bar) => bar.getAnimations().forEach((x) => x.finish()));
    await ui.assertAccessible(page);

    await ui.press(page, "Cancel");
    await ui.told(page, "Cancelled.");
    assert.equal(await request.response(), null);
    assert.ok(await page.getByRole("progressbar").isHidden());
    assert.equal(await ui.resultText(page), "");
  });

  it("offers to try longer when there is no answer, until the longest limit", async (t) => {
    const page = await site.open(t);
    await ui.amend(page, "enumerate", () => refusal(TIME_OUT));
    await page.getByLabel("Time limit").selectOption("10 seconds");
    await ui.press(page, "Solve");
    assert.equal(await tryLonger(page, "Try for 60 seconds", /\/enumerate/), "60");
    assert.equal(await tryLonger(page, "Try for 300 seconds", /\/enumerate/), "300");
    await ui.warned(page, /^Time ran out before there was an answer\.$/);
  });

  it("shows the best so far, and offers to try longer", async (t) => {
    const page = await site.open(t);
    const rough = (reply) => ({
      ...reply,
      is_equilibrium: false,
      unique: undefined,
      ranges: undefined,
    });
    const { A } = ui.chart(24);
    for (const [game, endpoint, change, headline] of [
      [{ A }, "zerosum", (reply) => refusal({ ...TIME_OUT, result: rough(reply) }), /approximate/],
      [{ A }, "zerosum", (reply) => ({ json: { ...reply, ranges_complete: false } }), /^A Nash/],
      [
        ui.opposedGame(21, 3),
        "solve",
        (reply) => ({ json: { ...rough(reply), timed_out: true } }),
        /approximate/,
      ],
      [
        ui.opposedGame(2, 2),
        "enumerate",
        (reply) => ({ json: { ...reply, complete: false } }),
        /^At least/,
      ],
    ]) {
      await ui.amend(page, endpoint, change, 1);
      await page.getByLabel("Time limit").selectOption("60 seconds");
      assert.match(await ui.solveGame(page, game), headline);
      assert.equal(await tryLonger(page, "Try for 300 seconds", new RegExp(`/${endpoint}`)), "300");
      assert.doesNotMatch(await ui.headline(page), headline);
      assert.doesNotMatch(await ui.resultText(page), /cut short/);
    }
  });

  it("does not call a component whole when the list was cut short", async (t) => {
    const page = await site.open(t);
    await ui.amend(page, "enumerate", (reply) => ({ json: { ...reply, complete: false } }));
    await ui.solveGame(page, {
      A: [
        [1, 1],
        [0, 2],
      ],
      B: [
        [2, 2],
        [0, 1],
      ],
    });
    assert.match(await ui.resultText(page), /a single point so far/);
  });

  it("shows another equilibrium when that of greatest entropy cannot be had", async (t) => {
    const page = await site.open(t);
    await ui.amend(page, "zerosum", () => refusal({ code: "too_large", detail: "No memory." }));
    assert.equal(await ui.solveGame(page, ui.chart(24)), "A Nash equilibrium");
    assert.equal(await ui.solveGame(page, ui.chart(4)), "Infinitely many Nash equilibria");
  });

  it("drops the request of a part that is folded away, and asks again on unfolding", async (t) => {
    const page = await site.open(t);
    await ui.solve(page);
    await page.route(/\/approx/, () => {}, { times: 1 });
    const summary = page.locator("summary", { hasText: "proven bound" });
    const [request] = await Promise.all([page.waitForRequest(/\/approx/), summary.click()]);
    await Promise.all([page.waitForEvent("requestfailed", (x) => x === request), summary.click()]);
    assert.match(await ui.textOf(await ui.unfold(page, "proven bound")), /ε = /);
  });

  it("keeps the answer when a part that unfolds runs out of time", async (t) => {
    const page = await site.open(t);
    await ui.amend(page, "approx", () => refusal(TIME_OUT), 1);
    await page.getByLabel("Time limit").selectOption("60 seconds");
    await ui.solve(page);
    const fold = await ui.unfold(page, "proven bound");
    assert.match(await ui.textOf(fold), /Time ran out/);
    assert.equal(await ui.headline(page), "Exactly 3 Nash equilibria");
    assert.equal(await tryLonger(page, "Try for 300 seconds", /\/approx/), "300");
    assert.match(await ui.textOf(await ui.loaded(fold)), /ε = /);
  });
});
