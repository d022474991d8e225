import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DESCRIPTION, assertDescribed, assertFits } from "./description.js";
import { withService } from "./service.js";

const paths = Object.keys(DESCRIPTION.paths);
const postPaths = paths.filter((path) => DESCRIPTION.paths[path].post);

async function assertCode(code, path, response) {
  assert.equal((await assertDescribed(path, await response)).code, code, path);
}

/** Begins an upload that never ends, and returns once the service has accepted it. */
async function stallUpload(url) {
  const headers = { "Content-Length": 100, Expect: "100-continue" };
  const upload = request(`${url}/solve`, { method: "POST", headers });
  upload.on("error", () => {}); // The service is stopped under it.
  await once(upload, "continue");
  upload.write("[[");
  return upload;
}

test("faults of a request", () =>
  withService(["--max-body", "1K", "--max-cells", "4"], async (url) => {
    const faults = [
      ["malformed_body", "", '{"A": [[1, 2'],
      ["invalid_game", "", '{"A": [[1, 2], [3]]}'],
      ["invalid_game", "", "1,2\n3\n"],
      ["invalid_option", "", '{"A": [[1]], "time_limt": 1}'],
      ["too_large", "", "[[1, 2, 3, 4, 5]]"],
      ["too_large", "", `[[1]]${" ".repeat(2000)}`],
      ["too_large", "", gzipSync(`[[1]]${" ".repeat(2000)}`)],
      ["unsupported_media_type", "", 'EFG 2 R "A tree" { "1" "2" }\n'],
      ["time_limit", "?time_limit=1e-9", "[[1]]"],
    ];
    for (const path of postPaths) {
      for (const [code, query, body] of faults) {
        await assertCode(code, path, fetch(url + path + query, { method: "POST", body }));
      }
    }
  }));

test("a page on an origin that is not allowed", () =>
  withService(["--cors-origin", "https://example.org"], async (url) => {
    const request = { method: "POST", body: "[[1]]", headers: { Origin: "https://example.com" } };
    for (const path of postPaths) {
      await assertCode("forbidden_origin", path, fetch(url + path, request));
    }
  }));

test("a wrong method or path", () =>
  withService([], async (url) => {
    for (const path of paths) {
      await assertCode("method_not_allowed", path, fetch(url + path, { method: "PUT" }));
    }
    const missing = await (await fetch(`${url}/nowhere`)).json();
    assertFits({ $ref: "#/components/schemas/Problem" }, missing);
    assert.equal(missing.code, "not_found");
  }));

test("a key is needed wherever the description does not waive it", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "saddle-"));
  context.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "keys"), "a-key-for-this-test-only\n");
  await withService(["--api-key-file", join(folder, "keys")], async (url) => {
    for (const path of paths) {
      const [[method, operation]] = Object.entries(DESCRIPTION.paths[path]);
      const isOpen = operation.security?.length === 0;
      await assertCode(isOpen ? undefined : "unauthorized", path, fetch(url + path, { method }));
    }
  });
});

test("an upload that stalls", () =>
  withService(["--idle-timeout", "1"], async (url) => {
    const [reply] = await once(await stallUpload(url), "response");
    const head = { status: reply.statusCode, headers: reply.headers };
    await assertCode("request_timeout", "/solve", new Response(await text(reply), head));
  }));

test("a service that is full", () =>
  withService(["--max-connections", "1"], async (url) => {
    await stallUpload(url);
    await assertCode("busy", "/solve", fetch(`${url}/solve`, { method: "POST", body: "[[1]]" }));
  }));

test("a service that is draining", () =>
  withService([], async (url, child) => {
    await stallUpload(url);
    child.kill("SIGTERM");
    let response;
    do {
      response = await fetch(`${url}/readyz`);
    } while (response.ok && (await response.text()));
    await assertCode("draining", "/readyz", response);
  }));
