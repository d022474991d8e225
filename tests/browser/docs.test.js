import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { promisify } from "node:util";
import { parse } from "yaml";
import * as ui from "./support.js";

const DESCRIPTION = parse(readFileSync("openapi.yaml", "utf8"), { maxAliasCount: -1 });
const OPERATIONS = Object.entries(DESCRIPTION.paths).flatMap(([path, methods]) =>
  Object.values(methods).map((operation) => ({ path, ...operation })),
);
const AsyncFunction = (async () => {}).constructor;

async function output(program, flags, environment) {
  const env = { PATH: process.env.PATH, PYTHONUTF8: "1", ...environment };
  return (await promisify(execFile)(program, flags, { env })).stdout;
}

/** Each runs a list of snippets, and gives what each printed: text, or the value of JSON. */
const RUNNERS = {
  curl: (snippets, key) =>
    Promise.all(
      snippets.map(async (code) => {
        const text = await output("sh", ["-c", `${code} --fail`], { SADDLE_API_KEY: key });
        return text.startsWith("{") ? JSON.parse(text) : text;
      }),
    ),
  fetch: (snippets, key) =>
    Promise.all(
      snippets.map(async (code) => {
        const printed = [];
        await new AsyncFunction("console", "key", code)({ log: (x) => printed.push(x) }, key);
        return printed[0];
      }),
    ),
  Python: async (snippets, key) => {
    const program = `import json, sys
printed = []
for code in sys.argv[1:]:
    exec(code, {"print": printed.append})
print(json.dumps(printed))`;
    const flags = ["-c", program, ...snippets];
    return JSON.parse(await output("/usr/bin/python3", flags, { SADDLE_API_KEY: key }));
  },
};

/** Presses Run, and returns the status and the reply as shown. */
async function run(section) {
  await ui.press(section, "Run");
  const status = await section.getByRole("status").filter({ hasText: /^\d/ }).textContent();
  return [parseInt(status), await section.getByLabel("Reply").textContent()];
}

/** The panel's code in each language. Without a pointer, as there are some hundred switches. */
function snippetsOf(section) {
  return section.evaluate((node) => {
    const entries = [...node.querySelectorAll(".segmented label")].map((label) => {
      label.click();
      return [label.textContent, node.querySelector("[aria-label=Code]").textContent];
    });
    return Object.fromEntries(entries);
  });
}

/** Each case has `snippets`, and `check` for what they print. */
async function runSnippets(cases, key = "") {
  for (const [language, runner] of Object.entries(RUNNERS)) {
    const codes = cases.map(({ snippets }) => snippets[language]);
    const printed = await runner(codes, key);
    cases.forEach(({ check }, index) => check(printed[index], codes[index]));
  }
}

function resolve(node) {
  const names = node.$ref?.split("/").slice(1);
  return names ? names.reduce((parent, name) => parent[name], DESCRIPTION) : node;
}

describe("the API reference", () => {
  const site = ui.useSite();

  it("serves openapi.yaml as JSON, with nothing changed", async () => {
    const response = await fetch(`${site.url}openapi.json`);
    assert.equal(response.headers.get("Content-Type"), "application/json");
    assert.deepEqual(await response.json(), DESCRIPTION);
  });

  it("gives each endpoint its options, reply and errors, and loads nothing from elsewhere", async (t) => {
    const page = await site.open(t, "docs#verify");
    for (const { operationId, path, parameters = [], responses } of OPERATIONS) {
      const section = page.locator(`#${operationId}`);
      assert.equal(await section.locator("h2 code").textContent(), path);
      const terms = await section.locator("dt > :first-child").allTextContents();
      const examples = resolve(responses[200]).content["application/json"]?.examples ?? {};
      const expected = [
        ...parameters.map((parameter) => resolve(parameter).name),
        ...Object.values(examples).flatMap(({ value }) => Object.keys(value)),
        ...Object.keys(responses).filter((status) => status >= 400),
      ];
      for (const term of expected) assert.ok(terms.includes(term), `${path} lacks ${term}`);
    }
    assert.ok(Math.abs((await page.locator("#verify").boundingBox()).y) < 50);
    assert.doesNotMatch(await page.locator("dl, p").allTextContents().then(String), /`|undefined/);
    const loaded = await page.evaluate(() =>
      performance.getEntriesByType("resource").map((x) => x.name),
    );
    assert.ok(loaded.length > 0 && loaded.every((address) => address.startsWith(site.url)));
  });

  it("runs every example, in the page and as curl, fetch and Python", async (t) => {
    const page = await site.open(t, "docs");
    const cases = [];
    for (const { operationId, path, requestBody } of OPERATIONS) {
      const section = page.locator(`#${operationId}`);
      await section.waitFor();
      const count = requestBody ? await section.locator("option").count() : 1;
      assert.ok(count > 0, `${path} has no example`);
      for (let index = 0; index < count; index++) {
        if (requestBody) await section.getByRole("combobox").selectOption({ index });
        const promised = await section.locator("[aria-label=Reply]").textContent();
        const [status, reply] = await run(section);
        assert.equal(status, 200, `${path}: ${reply}`);
        // `make contract` compares the values.
        const members = (json) => Object.keys(JSON.parse(json)).sort();
        if (promised) assert.deepEqual(members(reply), members(promised), path);
        const check = requestBody
          ? (printed, code) => assert.deepEqual(printed, JSON.parse(reply), code)
          : (printed, code) => assert.ok(Object.keys(printed).length > 0, code);
        cases.push({ snippets: await snippetsOf(section), check });
      }
    }
    await runSnippets(cases);
  });

  it("runs an edited example, shows its errors, and keeps its text as text", async (t) => {
    const section = (await site.open(t, "docs")).locator("#zerosum");
    const body = section.getByRole("textbox", { name: "Body" });
    await body.fill('{"A": [[1, "x"]]}');
    assert.equal(await section.getByRole("status").textContent(), "The reply before your edit:");
    const [status, problem] = await run(section);
    assert.deepEqual([status, JSON.parse(problem).pointer], [400, "/A/0/1"]);

    await section.getByLabel("Query string").fill("exact=true");
    const cases = [];
    for (const [text, label] of [
      [
        '{"A": [[0.1]], "row_labels": ["it\'s true <b>\\/ $HOME \\ud83d\\ude00"]}',
        "it's true <b>/ $HOME 😀",
      ],
      ["@home\tL\ncafé `id`\t0.1\n", "café `id`"],
    ]) {
      await body.fill(text);
      const check = ({ exact, row_labels }) =>
        assert.deepEqual([exact.value, row_labels], ["1/10", [label]]);
      check(JSON.parse((await run(section))[1]));
      cases.push({ snippets: await snippetsOf(section), check });
    }
    await runSnippets(cases);
    assert.equal(await ui.copied(section.page(), "Copy", section), cases[1].snippets.Python);
  });

  it("asks for a key when the service does, and keeps it out of the code", async (t) => {
    const section = (await site.open(t, `${await ui.keyedService(t)}docs`)).locator("#solve");
    assert.equal((await run(section))[0], 401);
    await section.getByLabel("API key").fill(ui.KEY);
    assert.equal((await run(section))[0], 200);
    const snippets = await snippetsOf(section);
    assert.ok(!JSON.stringify(snippets).includes(ui.KEY));
    await runSnippets([{ snippets, check: (reply) => assert.ok(reply.is_equilibrium) }], ui.KEY);
  });

  it("is accessible, and fits a phone", async (t) => {
    const viewport = { width: 320, height: 640 };
    const page = await site.open(t, "docs", { viewport });
    await page.locator("#errors").waitFor();
    await ui.unfoldAll(page.locator("#zerosum, #sending"));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    await ui.assertAccessible(page);
  });
});
