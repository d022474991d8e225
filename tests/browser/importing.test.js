import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import * as ui from "./support.js";

/** What the Python code writes to `file`. */
function writtenBy(code) {
  const program = `import io, sys\nfile = io.BytesIO()\n${code}\nsys.stdout.buffer.write(file.getvalue())`;
  return execFileSync("/usr/bin/python3", ["-c", program]);
}

describe("pasting and opening", () => {
  const site = ui.useSite();

  it("takes a range from a spreadsheet, with its labels", async (t) => {
    const page = await site.open(t);
    await ui.payoff(page, 1, 1, 1).click();
    await ui.paste(page, "\tLeft\tRight\r\nUp\t0.3\t-0.1\r\nDown\t-0.2\t0.1\r\n");
    await ui.told(page, "Pasted a zero-sum game of 2 × 2.");
    assert.equal(`${await ui.gridText(page)}`, "0.3,-0.1,-0.2,0.1");
    assert.deepEqual(await ui.labels(page), ["Left", "Right", "Up", "Down"]);
    await ui.solve(page);
    assert.equal(`${await ui.strategies(page)}`, "3/7,4/7,2/7,5/7");
  });

  it("leaves one copied cell to its field, and gives player 2 a table of their own", async (t) => {
    const page = await site.open(t);
    await ui.payoff(page, 1, 1, 1).click();
    await ui.paste(page, "9\r\n");
    await ui.payoff(page, 2, 1, 1).click();
    await ui.paste(page, "5\t6\n7\t8");
    await ui.told(page, "Pasted player 2’s payoffs.");
    assert.equal(`${await ui.gridText(page)}`, "9 5,0 6,0 7,2 8");
  });

  it("takes two tables in the dialog, and lets a mistake be mended there", async (t) => {
    const page = await site.open(t);
    await ui.press(page, "Paste");
    await page.getByLabel("player 1’s table").fill("1\t2\n3\t4");
    await page.getByLabel("Player 2’s table").fill("5\t6\n7\toops");
    await ui.press(page, "Read the game");
    await ui.warned(page, "oops");
    await page.getByLabel("Player 2’s table").fill("5\t6\n7\t8");
    await ui.press(page, "Read the game");
    await ui.told(page, /Pasted/);
    assert.equal(`${await ui.gridText(page)}`, "1 5,2 6,3 7,4 8");
  });

  it("opens a Gambit file", async (t) => {
    const page = await site.open(t);
    const nfg = 'NFG 1 R "" { "1" "2" } { { "Stag" "Hare" } { "S" "H" } }\n4 4 3 0 0 3 2 2\n';
    await ui.openFiles(page, { "hunt.nfg": nfg });
    await ui.told(page, "Opened hunt.nfg: a game of 2 × 2.");
    assert.equal(`${await ui.gridText(page)}`, "4 4,0 3,3 0,2 2");
    assert.deepEqual(await ui.labels(page), ["S", "H", "Stag", "Hare"]);
    assert.equal(await ui.solve(page), "Exactly 3 Nash equilibria");
  });

  it("opens a file for each player", async (t) => {
    const page = await site.open(t);
    await ui.openFiles(page, { "b.csv": "5,6\n7,8\n", "a.csv": "1,2\n3,4\n" });
    await ui.told(page, "a.csv for player 1 and b.csv for player 2");
    assert.equal(`${await ui.gridText(page)}`, "1 5,2 6,3 7,4 8");
  });

  it("keeps a file's numbers exactly, and as they are usually written", async (t) => {
    const page = await site.open(t);
    const row = ["1/3", "-0.125", "100", "0", "1e-30", "25e199", "9007199254740993", "4.74849287"];
    await ui.openFiles(page, { "numbers.csv": `${row.join("\t")}\n` });
    await ui.told(page, /Opened/);
    assert.deepEqual(await ui.gridText(page), [row]);
  });

  it("says when it had to round a file's numbers, and only then", async (t) => {
    const page = await site.open(t);
    await ui.openFiles(page, { "long.json": "[[0.12345678901234567890123, 1]]" });
    await ui.told(page, /long.json.*rounded/);
    await ui.openFiles(page, { "exact.json": '{"A": [[0.1, "1/3"]], "exact": true}' });
    await ui.told(page, /exact.json: a zero-sum game of 1 × 2\.$/);
    assert.equal(`${await ui.gridText(page)}`, "0.1,1/3");
  });

  it("shows the readings of an ambiguous table as previews, with no option names", async (t) => {
    const page = await site.open(t);
    for (const [preview, expected] of [
      [/pairs of payoffs 3, 5 1, 2/, "3 5,1 2,2 5,4 1"],
      [/zero-sum 3.5 1.2/, "3.5,1.2,2.5,4.1"],
    ]) {
      await ui.openFiles(page, { "doubt.txt": "3,5\t1,2\n2,5\t4,1\n" });
      const dialog = page.getByRole("dialog", { name: "Which game did you mean?" });
      assert.doesNotMatch(await ui.textOf(dialog), /cells|decimal|=/);
      await ui.assertAccessible(page);
      await dialog.getByRole("button", { name: preview }).click();
      await ui.told(page, /Opened/);
      assert.equal(`${await ui.gridText(page)}`, expected);
    }
  });

  it("puts notes and other readings beside the game", async (t) => {
    const page = await site.open(t);
    const notes = page.getByRole("note");
    await ui.paste(page, ",Ryu,Ken,Guile\nRyu,-,60%,45%\nKen,40%,-,55%\nGuile,55%,45%,-\n");
    await ui.told(page, /3 × 3/);
    assert.match(await ui.textOf(notes), /diagonal/);
    assert.equal(await ui.payoff(page, 1, 2, 2).inputValue(), "0.5");

    await ui.paste(page, "fingers,odd,even\n1,3,-1\n2,-2,1\n");
    await ui.told(page, /2 × 3/);
    assert.doesNotMatch(await ui.textOf(notes), /labels|=/);
    await ui.assertAccessible(page);
    await notes.getByRole("button", { name: /2 × 2, zero-sum 3 −1 −2 1/ }).click();
    await ui.told(page, /2 × 2/);
    assert.deepEqual(await ui.labels(page), ["odd", "even", "1", "2"]);
    await page.getByLabel("Example").selectOption("Penalty kick");
    assert.equal(await notes.textContent(), "");
  });

  it("asks for what belongs on a blank diagonal", async (t) => {
    const page = await site.open(t);
    await ui.paste(page, ",a,b,c\na,-,3,1\nb,5,-,1\nc,1,1,-\n");
    await page.locator(".asked[name=diagonal]").fill("7");
    await ui.press(page, "Read the game");
    await ui.told(page, /Pasted/);
    assert.equal(`${await ui.gridText(page)}`, "7,3,1,5,7,1,1,1,7");
  });

  it("opens a workbook, a NumPy archive and a compressed file", async (t) => {
    const page = await site.open(t);
    const files = {
      "game.xlsx": writtenBy(`import openpyxl
book = openpyxl.Workbook()
for row in [3, -1], [-2, 1]:
    book.active.append(row)
book.save(file)`),
      "game.npz": writtenBy("import numpy; numpy.savez_compressed(file, A=[[3, -1], [-2, 1]])"),
      "game.csv.gz": gzipSync("3,-1\n-2,1\n"),
    };
    for (const [name, content] of Object.entries(files)) {
      await ui.openFiles(page, { [name]: content });
      await ui.told(page, `Opened ${name}`);
      assert.equal(`${await ui.gridText(page)}`, "3,-1,-2,1");
    }
  });

  it("takes a matrix pasted from source code, though it is one line", async (t) => {
    const page = await site.open(t);
    for (const source of [
      "np.array([[1, 2], [3, 4]])",
      "A = [1 2; 3 4];",
      "matrix(c(1, 3, 2, 4), nrow = 2)",
    ]) {
      await page.getByLabel("Example").selectOption("Penalty kick");
      await ui.payoff(page, 1, 1, 1).click();
      await ui.paste(page, source);
      await ui.told(page, /Pasted/);
      assert.equal(`${await ui.gridText(page)}`, "1,2,3,4", source);
    }
  });

  it("says why a file cannot be read, and keeps the game", async (t) => {
    const page = await site.open(t);
    await ui.openFiles(page, { "hole.csv": "3,,0.5\n-2,1,4\n" });
    assert.match(await ui.textOf(page.getByRole("dialog")), /line 1, column 2/i);
    await ui.press(page, "None of these");
    await ui.warned(page, /line 1, column 2/i);
    await ui.unfoldAll(page.getByRole("dialog"));
    await ui.assertAccessible(page);
    await page.keyboard.press("Escape");
    await ui.openFiles(page, { "book.xls": Buffer.from("d0cf11e0a1b11ae100000000", "hex") });
    await ui.warned(page, /CSV/);
    assert.equal(`${await ui.gridText(page)}`, "3 2,0 0,0 0,2 3");
  });
});
