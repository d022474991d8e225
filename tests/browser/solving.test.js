import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as ui from "./support.js";

/** The places of the marked cells, as "row,column" counted from 1. */
function marked(page, mark) {
  return page
    .locator(`.cell.${mark}`)
    .evaluateAll((cells) =>
      cells.map((cell) => `${cell.parentElement.sectionRowIndex + 1},${cell.cellIndex}`),
    );
}

/** What stands beside the columns' labels, then the rows'. */
function notesBecome(page, expected) {
  return ui.eventually(async () =>
    assert.deepEqual(await page.locator(".note").allTextContents(), expected),
  );
}

const { resultText } = ui;

describe("solving", () => {
  const site = ui.useSite();

  it("solves a typed game in fractions, and marks it", async (t) => {
    const page = await site.open(t);
    await page.getByLabel("Zero-sum").check();
    await ui.press(page, "Add a column");
    await ui.payoff(page, 1, 1, 1).click();
    await page.keyboard.type("3\n-1\n9/2\n−2\n1\n4.5\n");
    assert.equal(await ui.solve(page), "Exactly one Nash equilibrium");
    assert.deepEqual(await ui.strategies(page), [
      ["3/7", "4/7"],
      ["2/7", "5/7", "0"],
    ]);
    assert.match(await resultText(page), /Expected payoff 1\/7.*−1\/7.*ε = 0\..*A zero-sum game/);
    await notesBecome(page, ["★2/7", "★5/7", "", "★3/7", "★4/7"]);
    assert.deepEqual(await marked(page, "played"), ["1,1", "1,2", "2,1", "2,2"]);
    assert.deepEqual(await marked(page, "best-1"), ["1,1", "1,3", "2,2", "2,3"]);
    assert.deepEqual(await marked(page, "best-2"), ["1,2", "2,1"]);

    await ui.payoff(page, 1, 1, 1).fill("4");
    assert.equal(await resultText(page), "");
    assert.deepEqual(await marked(page, "played"), []);
  });

  it("keeps the first screen calm, and unfolds the proof of the game's kind", async (t) => {
    const page = await site.open(t);
    await ui.assertAccessible(page);
    const asked = [];
    page.on("request", (request) => asked.push(new URL(request.url()).pathname));
    await ui.solve(page);
    assert.deepEqual(asked, ["/parse", "/classify", "/enumerate"]);
    assert.equal(await page.locator("details[open]").count(), 0);
    assert.doesNotMatch(await resultText(page), /Differences/);
    assert.deepEqual(await marked(page, "witness"), []);

    const kind = await ui.unfold(page, "A general game");
    assert.match(await ui.textOf(kind), /Differences: −?5 and −?5/);
    assert.equal((await marked(page, "witness")).length, 4);
    await ui.payoff(page, 1, 1, 1).fill("4");
    await ui.solve(page);
    assert.match(await ui.textOf(await ui.loaded(kind)), /Differences: −?6 and −?5/);
  });

  it("lists all equilibria in a table, marks the best for welfare and starts from it", async (t) => {
    const page = await site.open(t);
    await ui.payoff(page, 2, 2, 2).fill("3.0000000000000000001");
    await ui.payoff(page, 1, 1, 1).fill("2");
    await ui.payoff(page, 2, 1, 1).fill("3");
    assert.equal(await ui.solve(page), "Exactly 3 Nash equilibria");
    const rows = await ui.rowsOf(page.getByRole("table", { name: "Equilibria" }));
    assert.deepEqual(rows.map((row) => row.slice(4)).sort(), [
      "50% Bach 50% Stravinsky | 1/2 Bach 1/2 Stravinsky | 1, 1.5",
      "Bach | Bach | 2, 3",
      "Stravinsky | Stravinsky | 2, 3 best welfare",
    ]);
    assert.equal(`${await ui.strategies(page)}`, "0,1,0,1");
    await page.getByRole("cell", { name: "1/2 Bach" }).click();
    await notesBecome(page, ["★1/2", "★1/2", "★50%", "★50%"]);
  });

  it("groups equilibria by component, and pages a long list", async (t) => {
    const page = await site.open(t);
    const table = page.getByRole("table", { name: "Equilibria" });
    await ui.solveGame(page, {
      A: [
        [2, 2, 0],
        [0, 0, 1],
      ],
      B: [
        [2, 2, 0],
        [0, 0, 1],
      ],
    });
    const groups = await table
      .locator("tbody")
      .evaluateAll((all) =>
        all.map((x) => `${x.rows[0].innerText.slice(13)}: ${x.rows.length - 1}`),
      );
    assert.deepEqual(groups.sort(), [
      "a connected set with 2 corners: 2",
      "a connected set with 2 corners: 2",
      "a single point: 1",
    ]);
    await ui.assertAccessible(page);

    const A = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i === j)));
    assert.equal(await ui.solveGame(page, { A, B: A }), "Exactly 15 Nash equilibria");
    const seen = new Set(await ui.rowsOf(table));
    assert.equal(seen.size, 8);
    await page.locator(".pager [aria-disabled=false]:visible").click();
    for (const row of await ui.rowsOf(table)) seen.add(row);
    assert.equal(seen.size, 15);
  });

  it("starts a zero-sum game from its most even equilibrium", async (t) => {
    const page = await site.open(t);
    assert.equal(await ui.solveGame(page, ui.chart(4)), "Infinitely many Nash equilibria");
    assert.match(await resultText(page), /of greatest entropy/);
    assert.deepEqual((await ui.strategies(page))[0], ["33.3%", "33.3%", "16.7%", "16.7%"]);
    await page.getByRole("radio", { name: "1", exact: true }).check();
    assert.deepEqual((await ui.strategies(page))[0].sort(), ["0", "1/3", "1/3", "1/3"]);
  });

  it("stars a best response that is not played", async (t) => {
    const page = await site.open(t);
    await ui.pasteGame(page, { A: [[1, 1, 2]] });
    assert.equal(await ui.solve(page), "Infinitely many Nash equilibria");
    await page.getByRole("radio", { name: "1", exact: true }).check();
    const [, q] = await ui.strategies(page);
    await notesBecome(page, [...(q[0] === "1" ? ["★1", "★"] : ["★", "★1"]), "", "★1"]);
  });

  it("gives percentages where fractions would be too long to read", async (t) => {
    const page = await site.open(t);
    await ui.pasteGame(page, [
      [1000000007, 0],
      [0, 3000000019],
    ]);
    await ui.solve(page);
    assert.equal(`${await ui.strategies(page)}`, "75%,25%,75%,25%");
  });

  it("unmasks the disguised rock-paper-scissors", async (t) => {
    const page = await site.open(t);
    await page.getByLabel("Example").selectOption("Disguised rock-paper-scissors");
    await ui.solve(page);
    assert.deepEqual((await ui.strategies(page)).flat(), Array(6).fill("1/3"));
    await ui.loaded(page.locator("details[open]"));
    assert.match(await resultText(page), /in disguise.*player 2’s payoffs by 2,/);
    const cells = page.getByLabel("Equivalent zero-sum game").locator("th ~ td");
    const values = (await cells.allTextContents()).map((text) => Number(text.replace("−", "-")));
    assert.deepEqual(
      values.map((value) => value - values[0]),
      [0, -4, 4, 4, 0, -4, -4, 4, 0],
    );
  });

  it("solves every example", async (t) => {
    const page = await site.open(t);
    const names = await page.locator("#example option:enabled").allTextContents();
    assert.ok(names.length > 3);
    for (const name of names) {
      await page.getByLabel("Example").selectOption(name);
      assert.match(await ui.solve(page), /^(Exactly|Infinitely|A Nash)/, name);
    }
  });

  it("shows the approximation and its bound beside the answer", async (t) => {
    const page = await site.open(t);
    await ui.solveExample(page, "Hard to approximate");
    const answer = await ui.strategies(page);
    const [reply, fold] = await Promise.all([
      page.waitForResponse(/\/approx/),
      ui.unfold(page, "proven bound"),
    ]);
    const { well_supported, bound } = (await reply.json()).epsilon;
    const [, epsilon, shown] = /ε = (\S+), with a proven bound of (\S+)\./.exec(
      await ui.textOf(fold),
    );
    assert.ok(Math.abs(epsilon - well_supported) < 1e-4 && Math.abs(shown - bound) < 1e-4);
    assert.equal(await ui.headline(page), "Infinitely many Nash equilibria");
    assert.deepEqual(await ui.strategies(page), answer);
  });

  it("puts an error beside the cell at fault", async (t) => {
    const page = await site.open(t);
    const field = ui.payoff(page, 2, 1, 2);
    for (const text of ["seven", "", "1/0", "3,5"]) {
      await field.fill(text);
      await ui.press(page, "Solve");
      await page.locator(".grid tbody tr:first-child + tr").getByRole("alert").waitFor();
      assert.doesNotMatch(await page.locator(".fault").innerText(), /Line \d|`/);
      assert.equal(await field.getAttribute("aria-invalid"), "true");
      assert.ok(await field.evaluate((node) => node === document.activeElement));
    }
    await field.fill("0");
    assert.equal(await page.locator("[aria-invalid], .fault").count(), 0);
    assert.equal(await ui.solve(page), "Exactly 3 Nash equilibria");
  });
});
