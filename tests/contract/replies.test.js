import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { DESCRIPTION, SOURCE, assertDescribed, assertFits, resolve } from "./description.js";
import { withService } from "./service.js";

const routes = Object.entries(DESCRIPTION.paths);
const posts = routes.filter(([, route]) => route.post).map(([path, { post }]) => [path, post]);
const cases = JSON.parse(readFileSync("tests/fixtures/cases.json", "utf8"));

const uniform = (count) => Array(count).fill(`1/${count}`).join();

/** The query that a path needs for a game of this size. */
function neededBy(path, rows, columns) {
  return path === "/verify" ? `p=${uniform(rows)}&q=${uniform(columns)}` : "";
}

async function send(url, path, query, body, headers = {}) {
  const response = await fetch(`${url}${path}?${query}`, { method: "POST", body, headers });
  return { status: response.status, reply: await assertDescribed(path, response) };
}

/** Equal but for rounding, and for the choices that the solvers are free to make. */
function settled(reply) {
  const isFree = (key) => key === "method" || key === "transform";
  return JSON.parse(JSON.stringify(reply), (key, value) => {
    if (isFree(key)) return typeof value;
    return typeof value === "number" ? Number(value.toFixed(5)) + 0 : value;
  });
}

test("each example request gets its example reply", () =>
  withService([], async (url) => {
    for (const [path, { requestBody, responses }] of posts) {
      const { schema, examples } = requestBody.content["application/json"];
      const replies = responses[200].content["application/json"];
      for (const [name, { value, "x-query": query }] of Object.entries(examples)) {
        assertFits(schema, value);
        assertFits(replies.schema, replies.examples[name].value);
        const { reply } = await send(url, path, query ?? "", JSON.stringify(value));
        assert.deepEqual(settled(reply), settled(replies.examples[name].value));
      }
    }
  }));

test("the examples of errors fit their schemas", () => {
  for (const { content } of Object.values(DESCRIPTION.components.responses)) {
    const { schema, example } = content["application/problem+json"];
    assertFits(schema, example);
    assert.throws(() => assertFits(schema, { ...example, undescribed: 1 }));
    assert.throws(() => assertFits(schema, { ...example, code: "not_found" }));
  }
});

test("the examples of other formats, a form and the files in docs/examples are read", () =>
  withService([], async (url) => {
    const { content } = DESCRIPTION.paths["/parse"].post.requestBody;
    for (const [type, { examples }] of Object.entries(content)) {
      for (const { value } of type.startsWith("text/") ? Object.values(examples) : []) {
        const { reply } = await send(url, "/parse", "", value, { "Content-Type": type });
        assert.deepEqual([reply.rows, reply.columns], [2, 2], value);
      }
    }
    const form = new FormData();
    form.append("A", new Blob(["3,0\n0,2\n"]), "a.csv");
    form.append("B", new Blob(["2,0\n0,3\n"]), "b.csv");
    form.append("max_equilibria", "2");
    assert.equal((await send(url, "/enumerate", "", form)).reply.equilibria.length, 2);
    for (const name of readdirSync("docs/examples")) {
      const { status } = await send(url, "/parse", "", readFileSync(`docs/examples/${name}`));
      assert.equal(status, 200, name);
    }
  }));

test("replies to hard games are as described, with every option that shapes them", () =>
  withService([], async (url) => {
    const shaping = [
      ...["exact", "include_game", "include_ranges", "include_actions", "minimize"],
      ...["select=max_entropy", "select=symmetric", "select=welfare", "max_epsilon=0"],
      ...["weak", "mixed=false", "coarse", "weights=1,-1", "leader=2", "include_actions&exact"],
    ];
    for (const [path, { parameters }] of posts) {
      const names = parameters.map((parameter) => resolve(parameter).name);
      const options = shaping.filter((query) =>
        [...new URLSearchParams(query).keys()].every((name) => names.includes(name)),
      );
      for (const { game } of cases) {
        const needed = neededBy(path, game.A.length, game.A[0].length);
        for (const option of ["", ...options]) {
          const { status } = await send(url, path, `${needed}&${option}`, JSON.stringify(game));
          assert.ok(status === 200 || status === 422, `${path}?${option} gave ${status}`);
        }
      }
    }
  }));

test("each entry of a batch is a reply or a problem as described", () =>
  withService([], async (url) => {
    const lines = ['{"A": [[3, -1], [-2, 1]]}', '{"A": [[0, 1], [1, 0]]}', '{"A": []}'];
    for (const [path, { responses }] of posts) {
      const query = `batch&${neededBy(path, 2, 2)}`;
      assert.equal((await send(url, path, query, lines.slice(0, 2).join("\n"))).status, 200);
      const { reply } = await send(url, path, query, lines.join("\n"));
      assert.equal(reply.code, "batch_incomplete");
      assertFits(responses[200].content["application/json"].schema, reply.results[0]);
      assertFits({ $ref: "#/components/schemas/Problem" }, reply.results[2]);
    }
  }));

test("notes and readings are as described, and each reading gives the game that it shows", () =>
  withService([], async (url) => {
    const statuses = new Set();
    for (const body of [
      "10,20,30\n4,5,6\n1,7,2\n",
      "1,200\n2,400\n",
      "1,5\n2,5\n",
      "1;1.200\n2;3\n",
    ]) {
      const { status, reply } = await send(url, "/parse", "", body);
      const readings = reply.readings ?? reply.notes?.flatMap((note) => note.readings ?? []) ?? [];
      for (const { options, A } of readings) {
        statuses.add(status);
        const query = new URLSearchParams(options).toString();
        assert.deepEqual((await send(url, "/parse", query, body)).reply.A, A);
      }
    }
    assert.deepEqual([...statuses].sort(), [200, 400]);
  }));

test("each path takes the options that it lists, and no others", () =>
  withService([], async (url) => {
    for (const [path, { parameters }] of posts) {
      const listed = parameters.map((parameter) => resolve(parameter).name);
      for (const name of Object.keys(DESCRIPTION.components.parameters)) {
        const { reply } = await send(url, path, `${name}=1`, "[[1]]");
        const isRefused = /does not apply to \/|^Unknown/.test(reply.detail ?? "");
        assert.equal(isRefused, !listed.includes(name), `${path} with ${name}`);
      }
    }
  }));

test("the GET routes are as described, and the service serves this description", () =>
  withService([], async (url) => {
    for (const [path] of routes.filter(([, route]) => route.get)) {
      const response = await fetch(url + path);
      assert.equal(response.status, 200);
      await assertDescribed(path, response);
    }
    assert.equal(await (await fetch(`${url}/openapi.yaml`)).text(), SOURCE);
  }));
