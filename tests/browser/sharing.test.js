import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, it } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import * as ui from "./support.js";

/** People hold links like this one. It must open in every release, so never change it. */
const VERSION_1_LINK =
  "#v=1&game=eJyrVnJUsoqONtZRMtQ3VorVidY10DPVMYqN1VFyAkkY6RgABQ10jEEiRfnl8TmJSak5xUApJefEtMMrlXSUgLqUkvNzSnPzkCR9UtNKgHJBmekZJUqxtQCw2x5y";

const AWKWARD = 'it\'s $(touch ran) `touch ran` "q" \\ ! \u007f\u202e é😀';

function linkTo(json) {
  return `#v=1&game=${deflateSync(json).toString("base64url")}`;
}

/** Runs a copied command in a folder that holds only `files`, and returns the replies. */
function runInShell(command, files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "saddle-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const env = { PATH: process.env.PATH };
    const output = execFileSync("sh", { input: command, cwd, env, stdio: "pipe" });
    assert.deepEqual(readdirSync(cwd), Object.keys(files));
    return `${output}`
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

describe("sharing and saving", () => {
  const site = ui.useSite();

  it("opens and solves a link of version 1", async (t) => {
    const page = await site.open(t, VERSION_1_LINK);
    assert.equal(await ui.headline(page), "Exactly 3 Nash equilibria");
    assert.equal(`${await ui.gridText(page)}`, "3 2,1/3 0,-0.5 0,2 3");
    assert.deepEqual(await ui.labels(page), ["Left", "Right", "Café", ""]);
    assert.equal(await page.evaluate(() => location.hash), VERSION_1_LINK);
    await ui.payoff(page, 1, 1, 1).fill("4");
    assert.equal(await page.evaluate(() => location.href), site.url);

    // A link takes precedence over the game that a reload would bring back.
    await page.goto(`${site.url}docs`);
    await page.goto(site.url + VERSION_1_LINK);
    await ui.headline(page);
    assert.equal(await ui.payoff(page, 1, 1, 1).inputValue(), "3");
  });

  it("opens the whole of a version 1 link to a game too large for the grid", async (t) => {
    const game = ui.chart(24);
    const page = await site.open(t, linkTo(JSON.stringify({ ...game, unknown: true })));
    assert.equal(await ui.headline(page), "Infinitely many Nash equilibria");
    const [, packed] = (await ui.copied(page, "Copy share link")).split("game=");
    assert.deepEqual(JSON.parse(inflateSync(Buffer.from(packed, "base64url"))), game);
  });

  it("writes the documented format, which opens in a new page and in an open one", async (t) => {
    const page = await site.open(t);
    const game = { A: [["1/3", 2, "9007199254740993"]], row_labels: [AWKWARD] };
    await ui.pasteGame(page, game);
    const link = await ui.copied(page, "Copy share link");
    const [, packed] = link.split(`${site.url}#v=1&game=`);
    assert.deepEqual(JSON.parse(inflateSync(Buffer.from(packed, "base64url"))), game);

    await ui.press(page, "Add a row");
    await page.goto(link);
    for (const reader of [page, await site.open(t, link)]) {
      await ui.headline(reader);
      assert.equal(`${await ui.gridText(reader)}`, `${game.A}`);
      assert.equal(await reader.getByLabel("Name of row 1").inputValue(), AWKWARD);
    }
  });

  it("says that a link is damaged or too new, and stays usable", async (t) => {
    const page = await site.open(t);
    const damaged = [
      VERSION_1_LINK.slice(0, -3),
      VERSION_1_LINK.slice(0, 40) + VERSION_1_LINK.slice(40).replace(/[a-y]/, "z"),
      VERSION_1_LINK.replace("v=1&", ""),
      "#v=1",
      "#v=1&game=%%%",
      ...["null", '{"A":[]}', '{"A":[[]]}', '{"A":[[1],[1,2]]}', '{"A":[[{}]]}'].map(linkTo),
      ...['{"A":[[1]],"B":[[1,2]]}', '{"A":[[1]],"row_labels":[7]}'].map(linkTo),
      linkTo(`{"A":[[1]]}${" ".repeat(2 ** 21)}`),
    ];
    for (const fragment of damaged) {
      await page.goto(site.url + fragment);
      await ui.warned(page, /damaged/);
      await page.goto(site.url + VERSION_1_LINK.replace("v=1", "v=2"));
      await ui.warned(page, /newer version/);
    }
    assert.equal(await ui.solve(page), "Exactly 3 Nash equilibria");
  });

  it("refuses to make a link that would be too long", async (t) => {
    const page = await site.open(t);
    await ui.pasteGame(page, ui.opposedGame(200, 200));
    await ui.press(page, "Copy share link");
    await ui.warned(page, /too large for a link/);
  });

  it("shows the text where there is no clipboard", async (t) => {
    const page = await site.open(t);
    await page.evaluate(() => delete Navigator.prototype.clipboard);
    await ui.press(page, "Copy share link");
    await page.getByRole("dialog").waitFor();
    assert.match(await page.evaluate(() => getSelection().toString()), /^http.*#v=1&game=/);
  });

  it("copies as curl a command that a shell runs, with the labels as text", async (t) => {
    const page = await site.open(t);
    await page.getByLabel("Example").selectOption("Penalty kick");
    await page.getByLabel("Name of row 1").fill(AWKWARD);
    const command = await ui.copied(page, "Copy as curl");
    assert.doesNotMatch(command, /[\u007f\u202e]/);
    const [reply] = runInShell(command);
    assert.deepEqual(reply.exact.p, ["4/11", "7/11"]);
    assert.equal(reply.row_labels[0], AWKWARD);
  });

  it("copies as curl what is on screen", async (t) => {
    const page = await site.open(t);
    await ui.solve(page);
    const replies = async () => runInShell(await ui.copied(page, "Copy as curl"));
    assert.deepEqual(
      (await replies()).map(({ equilibria }) => equilibria.length),
      [3],
    );
    await ui.unfold(page, "Dominated actions");
    const [{ equilibria }, { steps }] = await replies();
    assert.deepEqual([equilibria.length, steps], [3, []]);

    await ui.solveGame(page, ui.chart(24));
    const [{ selection, ranges, shortfalls }] = await replies();
    assert.deepEqual([selection.rule, ranges.length, shortfalls.length], ["max_entropy", 2, 2]);
  });

  it("saves a long game as a file for curl, and keeps it off the clipboard", async (t) => {
    const page = await site.open(t);
    const { A } = ui.opposedGame(2, 5000);
    await ui.pasteGame(page, { A, row_labels: [AWKWARD, ""] });
    let command;
    const file = await ui.saved(
      page,
      async () => (command = await ui.copied(page, "Copy as curl")),
    );
    assert.ok(command.length < 200);
    await ui.told(page, file.name);
    const [reply] = runInShell(command, { [file.name]: file.text });
    assert.deepEqual([reply.q.length, reply.row_labels[0]], [5000, AWKWARD]);
  });

  it("saves a game as CSV that opens as the same game", async (t) => {
    const page = await site.open(t);
    const labels = { row_labels: ['Café, "x"', "7"], column_labels: ["1", "-2"] };
    const A = [
      ["1/3", -2.5],
      [1e-7, 0],
    ];
    for (const game of [
      { A, ...labels },
      {
        A,
        B: [
          [1, 200],
          [-3, "2/7"],
        ],
        ...labels,
      },
    ]) {
      await ui.pasteGame(page, game);
      const before = [await ui.gridText(page), await ui.labels(page)];
      const { name, text } = await ui.saved(page, () => ui.press(page, "Save game as CSV"));
      await ui.openFiles(page, { [name]: text });
      await ui.told(page, /Opened/);
      assert.deepEqual([await ui.gridText(page), await ui.labels(page)], before);
    }
  });

  it("puts the labels in every download, and keeps a formula as text in CSV", async (t) => {
    const page = await site.open(t);
    const labels = { row_labels: ["=1+1", "@a"], column_labels: ['+"b"', "-c"] };
    await ui.solveGame(page, {
      A: [
        [3, 0],
        [0, 1],
      ],
      B: [
        [1, 0],
        [0, 3],
      ],
      ...labels,
    });
    await page.getByRole("cell", { name: "3/4 =1+1" }).click();
    const save = async (name) => (await ui.saved(page, () => ui.press(page, name))).text;
    const { exact, row_labels, column_labels } = JSON.parse(await save("Save as JSON"));
    assert.deepEqual([exact.p, { row_labels, column_labels }], [["3/4", "1/4"], labels]);

    const lines = (await save("Save result as CSV")).trim().split("\r\n");
    assert.equal(lines[0], '"equilibrium","player","action","probability","payoff","shortfall"');
    assert.equal(lines.length, 1 + 3 * 4);
    for (const line of [`1,"'=1+1",0.75,0.75,0`, `1,"'@a",0,0,3`, `2,"'+""b""",0,0,3`]) {
      assert.ok(
        lines.some((other) => other.slice(2) === line),
        line,
      );
    }
    await ui.pasteGame(page, {
      A: [
        [1, -2],
        [3, 4],
      ],
      ...labels,
    });
    await ui.payoff(page, 1, 2, 2).fill("=2+2");
    assert.equal(
      await save("Save game as CSV"),
      `\ufeff,"'+""b""","'-c"\r\n"'=1+1",1,-2\r\n"'@a",3,"'=2+2"\r\n`,
    );
    await ui.pasteGame(page, { A: [[1]], row_labels: ["a;b"], column_labels: ["x;=1+1;y\t@z"] });
    assert.equal(await save("Save game as CSV"), `\ufeff,"x;'=1+1;y\t'@z"\r\n"a;b",1\r\n`);
  });

  it("names the file that a large game came from", async (t) => {
    const page = await site.open(t);
    const files = { "it's $(touch ran).json": JSON.stringify(ui.opposedGame(30, 25).A) };
    await ui.openFiles(page, files);
    await ui.told(page, /Opened/);
    const command = await ui.copied(page, "Copy as curl");
    assert.match(command, /--data-binary '@/);
    assert.equal(runInShell(command, files)[0].p.length, 30);

    await page.locator(".cell-editor input").fill("123456");
    assert.match(await ui.copied(page, "Copy as curl"), /\[\[123456,/);
  });
});
