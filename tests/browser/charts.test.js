import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as ui from "./support.js";

function actions(page) {
  return ui.rowsOf(page.getByRole("table", { name: "Actions" }));
}

/** The colour of a cell of the heat map. */
function colourAt(page, row, column) {
  return page.locator("canvas").evaluate(
    (canvas, [y, x]) => {
      const [red, , blue, strength] = canvas.getContext("2d").getImageData(x, y, 1, 1).data;
      return strength === 0 ? "none" : blue > red ? "blue" : "orange";
    },
    [row, column],
  );
}

describe("charts and large games", () => {
  const site = ui.useSite();

  it("shows every action of a chart once, in a table that sorts and pages", async (t) => {
    const page = await site.open(t);
    assert.equal(await ui.solveGame(page, ui.chart(60)), "Infinitely many Nash equilibria");
    assert.match(await ui.resultText(page), /greatest entropy.*Plays 4 of 60.*holds for both/);
    assert.equal(await page.getByRole("radiogroup").count(), 0);
    const rows = await actions(page);
    assert.equal(rows.length, 15);
    assert.deepEqual(rows.slice(0, 6), [
      "Rock | 33.3% | 33.3% | 50.00 | 0",
      "Paper | 33.3% | 33.3% | 50.00 | 0",
      "Scissors | 16.7% | 0–33.3% | 50.00 | 0",
      "Shears | 16.7% | 0–33.3% | 50.00 | 0",
      "Fighter 4 | 0% | 0% | 48.00 | 2.00",
      "Fighter 5 | 0% | 0% | 47.50 | 2.50",
    ]);
    await ui.assertAccessible(page);

    const first = async () => (await actions(page))[0].split(" | ")[0];
    await ui.press(page, "Next");
    assert.equal(await first(), "Fighter 15");
    for (const [title, order, name] of [
      ["Shortfall", "ascending", "Rock"],
      ["Shortfall", "descending", "Fighter 59"],
      ["Action", "ascending", "Fighter 4"],
      ["Action", "descending", "Shears"],
      ["Payoff", "descending", "Rock"],
    ]) {
      await ui.press(page, title);
      assert.equal(await page.locator(`[aria-sort=${order}]`).textContent(), title);
      assert.equal(await first(), name);
    }
    const { text } = await ui.saved(page, () => ui.press(page, "Save result as CSV"));
    assert.match(text, /"least","most"\r\n/);
    assert.equal(text.match(/"Fighter 59"/g).length, 2);
  });

  it("says when the equilibrium is the only one, and has a table for each player", async (t) => {
    const page = await site.open(t);
    const A = Array.from({ length: 30 }, (_, i) =>
      Array.from({ length: 40 }, (_, j) => 3 * i - 2 * j),
    );
    await ui.openFiles(page, { "slope.csv": A.map((row) => `${row}\n`).join("") });
    await ui.told(page, /Opened/);
    assert.equal(await ui.solve(page), "Exactly one Nash equilibrium");
    assert.deepEqual((await actions(page)).slice(0, 2), [
      "Row 30 | 100% | 100% | 9 | 0",
      "Row 29 | 0% | 0% | 6 | 3",
    ]);
    await page.getByRole("radio", { name: "Player 2" }).check();
    assert.equal((await actions(page))[1], "Column 39 | 0% | 0% | −11 | 2");
    assert.equal(await page.locator(".tick").count(), 2);
    assert.equal(await page.locator(".tick.player-2").evaluate((x) => x.style.left), "97.5%");

    // The value is 9, which is not the median.
    const colours = await Promise.all([
      colourAt(page, 2, 0),
      colourAt(page, 3, 0),
      colourAt(page, 4, 0),
    ]);
    assert.deepEqual(colours, ["orange", "none", "blue"]);
    assert.match(await page.locator(".scale").textContent(), /value 9/);
  });

  it("puts a small chart's actions before its extreme equilibria", async (t) => {
    const page = await site.open(t);
    await ui.solveGame(page, ui.chart(10));
    assert.equal((await actions(page)).length, 10);
    assert.equal(await page.getByRole("table", { name: "Equilibria" }).count(), 0);
    await ui.unfold(page, "The extreme equilibria");
    await page.getByRole("radio", { name: "1", exact: true }).check();
    assert.match((await actions(page))[2], /^Scissors \| 33.3% \| 0–33.3%/);
  });

  it("finds the ranges of a wide game on request", async (t) => {
    const page = await site.open(t);
    const A = [Array.from({ length: 400 }, (_, j) => Math.max(j, 1))];
    assert.equal(await ui.solveGame(page, { A }), "A Nash equilibrium");
    assert.match(await ui.resultText(page), /may not be the only one/);
    await ui.press(page, "Find each action’s range");
    assert.equal(await ui.headline(page), "Infinitely many Nash equilibria");
    await page.getByRole("radio", { name: "Player 2" }).check();
    assert.match((await actions(page))[0], /50% \| 0–100%/);
  });

  it("solves a file that holds options of its own", async (t) => {
    const page = await site.open(t);
    await ui.openFiles(page, { "chart.json": JSON.stringify({ ...ui.chart(24), time_limit: 5 }) });
    await ui.told(page, /Opened/);
    assert.equal(await ui.solve(page), "Infinitely many Nash equilibria");
  });

  it("names the rows and columns of a heat map where they fit", async (t) => {
    const page = await site.open(t, "", { viewport: { width: 1280, height: 800 } });
    await ui.pasteGame(page, ui.chart(60));
    const names = page.locator(".names span:visible", { hasText: "Fighter 20" });
    await ui.eventually(async () => assert.equal(await names.count(), 2));
    const [map, row, column] = await Promise.all(
      [page.locator("canvas"), names.first(), names.last()].map((x) => x.boundingBox()),
    );
    assert.equal(Math.floor((60 * (row.y + row.height / 2 - map.y)) / map.height), 20);
    assert.equal(Math.floor((60 * (column.x + column.width / 2 - map.x)) / map.width), 20);
    await page.setViewportSize({ width: 360, height: 800 });
    await ui.eventually(async () => assert.equal(await names.count(), 1));
  });

  it("reads a cell by tap and by keyboard, and edits it", async (t) => {
    const page = await site.open(t, "", { hasTouch: true });
    await ui.openFiles(page, { "chart.json": JSON.stringify(ui.chart(24)) });
    const { width, height } = await page.locator("canvas").boundingBox();
    await page
      .locator("canvas")
      .tap({ position: { x: (width * 5.5) / 24, y: (height * 1.5) / 24 } });
    const readout = page.locator(".readout");
    assert.equal(await readout.textContent(), "Paper against Fighter 5: 52.5");
    for (const [key, text] of [
      ["PageDown", "Fighter 11 against Fighter 5: 47"],
      ["Home", "Fighter 11 against Rock: 44.5"],
      ["ArrowLeft", "Fighter 11 against Rock: 44.5"],
      ["ArrowUp", "Fighter 10 against Rock: 45"],
    ]) {
      await page.keyboard.press(key);
      assert.equal(await readout.textContent(), text);
    }
    await page.keyboard.type("\nmuch\n");
    await page.keyboard.press("End");
    await ui.press(page, "Solve");
    await ui.warned(page, /much/);
    const field = page.getByLabel("Player 1, Fighter 10 against Rock");
    assert.equal(await field.getAttribute("aria-invalid"), "true");
    await field.fill("90");
    await field.press("Enter");
    assert.equal(await colourAt(page, 10, 0), "blue");
    await ui.solve(page);
    assert.ok((await actions(page)).some((row) => /^Fighter 10 \| [1-9]/.test(row)));
  });
});
