import assert from "node:assert/strict";
import { describe, it } from "node:test";
import * as ui from "./support.js";

/** The points of each matching shape, read off the plot's axes to two decimals. */
function drawn(plot, selector) {
  return plot.evaluate((svg, shapes) => {
    const valueOf = (text) => {
      const [top, bottom = 1] = text.replace("−", "-").split("/");
      return top / bottom;
    };
    // Each rule is followed by its figure.
    const scales = ["x", "y"].map((axis) => {
      const ticks = [...svg.querySelectorAll(".rule")]
        .filter((rule) => rule.getAttribute(`${axis}1`) === rule.getAttribute(`${axis}2`))
        .map((rule) => [rule.getAttribute(`${axis}1`), valueOf(rule.nextSibling.textContent)]);
      const [[at0, value0], [at1, value1]] = ticks;
      return (at) => Number((value0 + ((at - at0) * (value1 - value0)) / (at1 - at0)).toFixed(2));
    });
    return [...svg.querySelectorAll(shapes)].map((shape) => {
      const points = shape.points ?? [{ x: shape.cx.baseVal.value, y: shape.cy.baseVal.value }];
      return [...new Set([...points].map(({ x, y }) => `${scales[0](x)},${scales[1](y)}`))].join(
        " ",
      );
    });
  }, selector);
}

describe("the working of a small game", () => {
  const site = ui.useSite();

  it("strikes out dominated actions round by round", async (t) => {
    const page = await site.open(t);
    await ui.solveGame(page, {
      A: [
        [3, 0],
        [0, 3],
        [1, 1],
      ],
      B: [
        [1, 0],
        [1, 0],
        [0, 5],
      ],
      row_labels: ["Top", "Middle", "Bottom"],
      column_labels: ["Left", "Right"],
    });
    const fold = await ui.unfold(page, "Dominated actions");
    const rounds = await fold
      .locator(".round")
      .evaluateAll((all) =>
        all.map((round) => [
          round.querySelector("s").textContent,
          round.querySelectorAll("th ~ td").length,
          round.querySelectorAll(".struck-row, .struck-column").length,
        ]),
      );
    assert.deepEqual(rounds, [
      ["Bottom", 6, 2],
      ["Right", 4, 2],
      ["Middle", 2, 1],
    ]);
    assert.match(
      await ui.textOf(fold),
      /Bottom is dominated by \d+\/\d+ Top \+ \d+\/\d+ Middle\..*leaves Top against Left/,
    );
    await ui.assertAccessible(page);

    await ui.solveGame(page, {
      A: [
        [1, 0],
        [0, 0],
      ],
      B: [
        [1, 0],
        [0, 0],
      ],
    });
    assert.match(await ui.textOf(await ui.loaded(fold)), /No action is dominated/);
    await fold.getByLabel("Weakly").check();
    assert.match(await ui.textOf(await ui.loaded(fold)), /Row 2 is dominated by Row 1/);
  });

  it("draws the best responses of a 2 × 2 game, with ties too", async (t) => {
    const page = await site.open(t);
    await ui.solve(page);
    const fold = await ui.unfold(page, "Best-response diagram");
    const plot = fold.getByRole("img", { name: /^Best responses/ });
    assert.deepEqual(await drawn(plot, ".response"), [
      "0,0 0,0.4 1,0.4 1,1",
      "0,0 0.6,0 0.6,1 1,1",
    ]);
    assert.deepEqual((await drawn(plot, ".nash")).sort(), ["0,0", "0.6,0.4", "1,1"]);

    for (const [game, curves] of [
      [
        {
          A: [
            [3, -1],
            [-2, 1],
          ],
        },
        ["0,0 0,0.29 1,0.29 1,1", "0,1 0.43,1 0.43,0 1,0"],
      ],
      [
        {
          A: [
            [1, 0],
            [0, 0],
          ],
          B: [
            [0, 1],
            [0, 1],
          ],
        },
        ["0,0 1,0 1,1", "0,0 0.5,0 1,0"],
      ],
      [
        {
          A: [
            [1, 2],
            [1, 2],
          ],
          B: [
            [0, 0],
            [1, 0],
          ],
        },
        ["0,0 1,0 1,1 0,1", "0,1 1,1 1,0"],
      ],
    ]) {
      await ui.solveGame(page, game);
      assert.deepEqual(await drawn(plot, ".response"), curves);
    }
  });

  it("draws the payoff lines and their envelope, whichever player has two actions", async (t) => {
    const page = await site.open(t);
    await ui.solveGame(page, [
      [2, 3, 11],
      [7, 5, 2],
    ]);
    const plot = (await ui.unfold(page, "Payoff lines")).getByRole("img");
    assert.deepEqual(await drawn(plot, ".payoff-line"), ["0,7 1,2", "0,5 1,3", "0,2 1,11"]);
    assert.deepEqual(await drawn(plot, ".envelope"), ["0,2 0.27,4.45 0.36,4.29 0.67,3.67 1,2"]);
    assert.deepEqual(await drawn(plot, ".nash"), ["0.27,4.45"]);

    await ui.solveGame(page, {
      A: [
        [4, 0],
        [0, 4],
        [1, 1],
      ],
      B: [
        [0, 1],
        [1, 0],
        [3, 2],
      ],
    });
    assert.deepEqual(await drawn(plot, ".envelope"), ["0,4 0.25,3 0.5,2 0.75,3 1,4"]);
    assert.deepEqual(await drawn(plot, ".nash"), ["0.5,2"]);

    await ui.solveGame(page, [
      [2, 2, 0],
      [0, 1, 3],
    ]);
    assert.match(await plot.textContent(), /Column 2Column 1Column 3/);
  });

  it("plots the payoffs of Nash and correlated equilibria, and of commitment", async (t) => {
    const page = await site.open(t);
    await ui.solveGame(page, {
      A: [
        [6, 2],
        [7, 0],
      ],
      B: [
        [6, 7],
        [2, 0],
      ],
    });
    const fold = await ui.unfold(page, "mediator");
    const plot = fold.getByRole("img");
    assert.deepEqual(await drawn(plot, ".correlated"), ["2,7 3.6,3.6 7,2 5.25,5.25"]);
    assert.deepEqual(await drawn(plot, ".feasible"), ["0,0 7,2 6,6 2,7"]);
    assert.deepEqual((await drawn(plot, ".nash")).sort(), ["2,7", "4.67,4.67", "7,2"]);
    assert.deepEqual(await drawn(plot, ".commitment"), ["7,2", "2,7"]);
    assert.match((await ui.rowsOf(fold))[0], /50% Row 1, Column 1 .* \| 5.25, 5.25$/);

    await ui.solveGame(page, {
      A: [
        [2, 4],
        [1, 3],
      ],
      B: [
        [1, 0],
        [0, 1],
      ],
    });
    assert.deepEqual(await drawn(plot, ".correlated"), ["2,1"]);
    assert.equal((await ui.rowsOf(fold))[1], "Player 1 commits | 1/2 Row 1 1/2 Row 2 | 7/2, 1/2");
    await ui.unfoldResult(page);
    await ui.assertAccessible(page);
  });

  it("draws a continuum of equilibria whole, and joins no separate ones", async (t) => {
    const page = await site.open(t);
    await ui.solve(page);
    const plot = (await ui.unfold(page, "mediator")).getByRole("img");
    assert.deepEqual(await drawn(plot, ".continuum"), []);

    // Each player sets only the other's payoff, so that every profile is an equilibrium.
    await ui.solveGame(page, {
      A: [
        [1, 3],
        [1, 3],
      ],
      B: [
        [0, 0],
        [2, 2],
      ],
    });
    const sets = (await drawn(plot, ".continuum")).map((set) => set.split(" ").sort().join(" "));
    assert.ok(sets.includes("1,0 1,2 3,0 3,2"), `${sets}`);
  });

  it("says what each action earns in the equilibrium on show", async (t) => {
    const page = await site.open(t);
    await ui.solve(page);
    const fold = await ui.unfold(page, "What each action earns");
    await page.getByRole("cell", { name: "3/5 Bach" }).click();
    assert.deepEqual(await ui.rowsOf(fold), ["Bach | 60% | 6/5 | 0", "Stravinsky | 40% | 6/5 | 0"]);
    await page.getByRole("cell", { name: /^3, 2/ }).click();
    assert.deepEqual(await ui.rowsOf(fold), ["Bach | 100% | 3 | 0", "Stravinsky | 0% | 0 | 3"]);
  });

  it("draws nothing broken for payoffs that are flat, tiny or vast", async (t) => {
    const page = await site.open(t);
    for (const [a, b] of [
      [0, 0],
      [1e-200, -3e-200],
      [1e15, 1e15 + 1],
      [1e300, -1e300],
    ]) {
      await ui.solveGame(page, {
        A: [
          [a, b],
          [b, a],
        ],
        B: [
          [a, b],
          [b, a],
        ],
      });
      await ui.unfoldResult(page);
      assert.doesNotMatch(
        await page.locator("#result").evaluate((x) => x.outerHTML),
        /NaN|Infinity|undefined|"alert"/,
        `${a}`,
      );
    }
  });
});
