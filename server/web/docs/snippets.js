// A request as code to copy.

/** @import {Options} from "../api.js" */
import { endpointUrl, hasKey } from "../api.js";
import { curlCommand } from "../curl.js";

/** @typedef {{endpoint: string, options: Options, body?: string, repliesInJson: boolean}} Call */

/** A list or an object that fits in this many characters stays on one line. */
const LINE_LENGTH = 48;
/** @type {Record<string, string>} */
const PYTHON_WORDS = { true: "True", false: "False", null: "None" };

/**
 * @param {string} text
 * @param {string} margin For all lines but the first.
 */
function indented(text, margin) {
  return text.replaceAll("\n", `\n${margin}`);
}

/**
 * JSON in which a row of numbers is one line.
 * @param {unknown} value
 * @returns {string}
 */
export function prettyJson(value) {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(
    ([name, item]) => (isList ? "" : `${JSON.stringify(name)}: `) + prettyJson(item),
  );
  const [open, close] = isList ? "[]" : "{}";
  const line = open + items.join(", ") + close;
  const isRow = isList && value.every((item) => typeof item !== "object");
  if (isRow || line.length <= LINE_LENGTH) return line;
  return `${open}\n  ${indented(items.join(",\n"), "  ")}\n${close}`;
}

/** @param {string} text */
function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Changes only the tokens that differ, so that the layout and every digit stay.
 * @param {string} json
 */
function pythonLiteral(json) {
  return json.replace(
    /"(?:[^"\\]|\\.)*"|true|false|null/g,
    (token) => PYTHON_WORDS[token] ?? JSON.stringify(JSON.parse(token)),
  );
}

/** @param {Call} call */
function fetchCode({ endpoint, options, body, repliesInJson }) {
  const settings = hasKey() ? ["headers: { Authorization: `Bearer ${key}` }"] : [];
  if (body !== undefined) {
    const text = isJson(body) ? `JSON.stringify(${body.trim()})` : JSON.stringify(body);
    settings.push('method: "POST"', `body: ${indented(text, "  ")}`);
  }
  const init = settings.length ? `, {\n${settings.map((line) => `  ${line},\n`).join("")}}` : "";
  return [
    `const url = ${JSON.stringify(endpointUrl(endpoint, options))};`,
    `const response = await fetch(url${init});`,
    "if (!response.ok) throw new Error(await response.text());",
    `console.log(await response.${repliesInJson ? "json" : "text"}());`,
  ].join("\n");
}

/** @param {Call} call */
function pythonCode({ endpoint, options, body, repliesInJson }) {
  const values = [JSON.stringify(endpointUrl(endpoint, options))];
  if (hasKey()) values.push('headers={"Authorization": "Bearer " + os.environ["SADDLE_API_KEY"]}');
  if (body !== undefined) {
    const json = isJson(body) && indented(pythonLiteral(body.trim()), "    ");
    values.push(json ? `json=${json}` : `data=${JSON.stringify(body)}.encode()`);
  }
  return [
    `${hasKey() ? "import os\n" : ""}import requests\n`,
    `response = requests.${body === undefined ? "get" : "post"}(`,
    ...values.map((value) => `    ${value},`),
    ")",
    "if not response.ok:\n    raise RuntimeError(response.text)",
    `print(response.${repliesInJson ? "json()" : "text"})`,
  ].join("\n");
}

/** @type {[string, (call: Call) => string][]} */
export const LANGUAGES = [
  ["curl", curlCommand],
  ["fetch", fetchCode],
  ["Python", pythonCode],
];
