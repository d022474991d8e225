import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as ui from "./support.js";

const MARKUP = `<img src=x onerror="window.reportFault('markup ran')">`;

function focused(page) {
  return page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id);
}

async function tabTo(page, name) {
  for (let stops = 0; (await focused(page)) !== name; stops++) {
    assert.ok(stops < 50, `Tab never reaches ${name}`);
    await page.keyboard.press("Tab");
  }
}

describe("editing", () => {
  const site = ui.useSite();

  it("adds and removes rows and columns, and undoes that", async (t) => {
    const page = await site.open(t);
    await ui.press(page, "Add a row");
    await ui.press(page, "Remove column 1");
    assert.deepEqual(await ui.gridText(page), [["0 0"], ["2 3"], ["0 0"]]);
    assert.deepEqual(await ui.labels(page), ["Stravinsky", "Bach", "Stravinsky", ""]);
    await ui.press(page, "Remove the last column");
    await ui.told(page, /at least one column/);
    await ui.press(page, "Undo");
    await ui.press(page, "Undo");
    assert.equal(`${await ui.gridText(page)}`, "3 2,0 0,0 0,2 3");
  });

  it("spells out player 2's payoffs when a game stops being zero-sum", async (t) => {
    const page = await site.open(t);
    await ui.pasteGame(page, [["1/3", -2, 0]]);
    await page.getByLabel("Zero-sum").uncheck();
    assert.deepEqual(await ui.gridText(page), [["1/3 -1/3", "-2 2", "0 0"]]);
  });

  it("works by keyboard alone", async (t) => {
    const page = await site.open(t);
    await tabTo(page, "Add a row");
    await page.keyboard.press("Enter");
    await tabTo(page, "Player 1, Bach against Bach");
    await page.keyboard.type("12");
    for (const [key, name] of [
      ["ArrowLeft", "Player 1, Bach against Bach"],
      ["ArrowRight", "Player 1, Bach against Bach"],
      ["ArrowRight", "Player 2, Bach against Bach"],
      ["ArrowUp", "Name of column 1"],
      ["Enter", "Name of column 2"],
      ["Z", "Name of column 2"],
      ["ArrowDown", "Player 1, Bach against Z"],
      ["Tab", "time-limit"],
      ["Shift+Tab", "Player 1, Bach against Z"],
      ["Shift+Tab", "zero-sum"],
      ["Tab", "Player 1, Bach against Z"],
      ["ArrowRight", "Player 2, Bach against Z"],
      ["ArrowDown", "Player 2, Stravinsky against Z"],
      ["ArrowRight", "Remove row 2"],
      ["ArrowDown", "Remove row 3"],
      ["Enter", ""],
      ["Tab", "Player 1, Bach against Bach"],
    ]) {
      await page.keyboard.press(key);
      assert.equal(await focused(page), name);
    }
    assert.equal(`${await ui.gridText(page)}`, "12 2,0 0,0 0,2 3");

    await page.keyboard.press("Control+Enter");
    assert.equal(await ui.headline(page), "Exactly 3 Nash equilibria");
    await tabTo(page, "Table of equilibria");
    await page.keyboard.press("Tab");
    const before = await ui.strategies(page);
    await page.keyboard.press("ArrowRight");
    assert.notDeepEqual(await ui.strategies(page), before);
  });

  it("keeps markup in labels, payoffs and file names as text", async (t) => {
    const page = await site.open(t);
    await page.getByLabel("Name of row 1").fill(MARKUP);
    await ui.solve(page);
    await ui.unfoldResult(page);
    assert.equal(await page.locator(".bars bdi").first().textContent(), MARKUP);
    assert.equal(await page.getByLabel("Witness cells").getByText(MARKUP).count(), 1);
    assert.equal(await page.locator("img").count(), 1, "the logo alone");

    await ui.payoff(page, 1, 1, 1).fill("<img src=x>");
    await ui.press(page, "Solve");
    await ui.warned(page, "<img src=x>");
    await ui.openFiles(page, { "<img src=x>.csv": "1,2\n3,4\n" });
    await ui.told(page, "<img src=x>.csv");
    assert.equal(await page.locator("img").count(), 1, "the logo alone");
  });

  it("keeps the game through a reload, or says that it was too large", async (t) => {
    const page = await site.open(t);
    await page.getByLabel("Name of row 1").fill("Opera");
    await ui.payoff(page, 2, 2, 2).fill("1/");
    await page.reload();
    assert.equal(`${await ui.gridText(page)}`, "3 2,0 0,0 0,2 1/");
    assert.deepEqual(await ui.labels(page), ["Bach", "Stravinsky", "Opera", "Stravinsky"]);

    await ui.pasteGame(page, ui.chart(60));
    await page.reload();
    assert.equal(await page.getByLabel("Player 1, Rock against Rock").inputValue(), "50");
    await page.getByText("60 rows × 60 columns").waitFor();

    // Fills the storage, which a game of several million characters would do too.
    await page.evaluate(() => {
      sessionStorage.clear();
      for (let size = 2 ** 23; size > 1000; size /= 2) {
        try {
          sessionStorage.setItem(size, "x".repeat(size));
        } catch {
          continue;
        }
      }
    });
    await page.reload();
    await ui.told(page, /60 × 60 was too large to keep/);
  });

  it("fits a phone, whatever the game", async (t) => {
    const viewport = { width: 320, height: 640 };
    const page = await site.open(t, "", { viewport });
    for (const size of [2, 12, 24]) {
      const row_labels = Array(size).fill("a_very_long_name".repeat(10));
      await ui.pasteGame(page, { ...ui.opposedGame(size, size), row_labels });
      await ui.solve(page);
      await ui.unfoldResult(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    }
  });
});
