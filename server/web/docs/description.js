// Reading the OpenAPI description: references, schemas and examples.

import { prettyJson } from "./snippets.js";

/**
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {string} [description]
 * @property {string | string[]} [type]
 * @property {unknown[]} [enum]
 * @property {unknown} [const]
 * @property {unknown} [default]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 * @property {Schema} [items]
 * @property {Schema[]} [allOf]
 * @property {Schema[]} [oneOf]
 * @property {Schema[]} [anyOf]
 */

/** @typedef {{summary: string, value: unknown, "x-query"?: string}} NamedExample */
/** @typedef {Record<string, {schema: Schema, examples?: Record<string, NamedExample>}>} Content */
/** @typedef {{$ref?: string, name: string, description?: string, schema: Schema}} Parameter */
/** @typedef {{$ref?: string, description: string, content?: Content}} Reply */

/**
 * @typedef {object} Operation
 * @property {string} operationId
 * @property {string[]} tags
 * @property {string} summary
 * @property {string} [description]
 * @property {Parameter[]} [parameters]
 * @property {{content: Content}} [requestBody]
 * @property {Record<string, Reply>} responses
 */

/** @typedef {Operation & {method: string, path: string}} Endpoint */

/**
 * @typedef {object} Description
 * @property {{version: string, summary: string, description: string}} info
 * @property {{name: string, description: string}[]} tags
 * @property {Record<string, Record<string, Operation>>} paths
 * @property {{schemas: Record<string, Schema>, securitySchemes: Record<string, Reply>}} components
 */

/** @typedef {{title: string, query: string, body?: string, reply?: unknown}} Example */

/** @type {Description} */
export const DESCRIPTION = await (await fetch("openapi.json")).json();

/** @type {Endpoint[]} */
export const ENDPOINTS = Object.entries(DESCRIPTION.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({
    ...operation,
    path,
    method: method.toUpperCase(),
    parameters: operation.parameters?.map(resolved),
  })),
);

/**
 * Follows `$ref`. What stands beside it takes precedence.
 * @template {{$ref?: string}} Node
 * @param {Node} node
 * @returns {Node}
 */
export function resolved(node) {
  const { $ref, ...own } = node;
  if (!$ref) return node;
  const names = $ref.split("/").slice(1);
  const target = names.reduce((parent, name) => Reflect.get(parent, name), Object(DESCRIPTION));
  return { ...resolved(target), ...own };
}

/**
 * The schema with all that it takes from `allOf` written out.
 * @param {Schema} schema
 * @returns {Schema}
 */
export function merged(schema) {
  const { allOf = [], ...own } = resolved(schema);
  const parts = [...allOf.map(merged), own];
  /** @type {Record<string, Schema>} */
  const properties = {};
  for (const [name, member] of parts.flatMap((part) => Object.entries(part.properties ?? {}))) {
    properties[name] = name in properties ? { allOf: [properties[name], member] } : member;
  }
  const required = parts.flatMap((part) => part.required ?? []);
  return Object.assign({}, ...parts, { properties, required });
}

/**
 * The forms that a value may take, of which the first is the usual one.
 * @param {Schema} schema
 * @returns {Schema[]}
 */
export function formsOf(schema) {
  const whole = merged(schema);
  return whole.type ? [whole] : ((whole.oneOf ?? whole.anyOf)?.flatMap(formsOf) ?? [whole]);
}

/**
 * Such as "string" or "number[][]".
 * @param {Schema} schema
 * @returns {string}
 */
export function typeName(schema) {
  const names = formsOf(schema).flatMap(({ type = "any", items }) => {
    if (type !== "array" || !items) return type;
    const item = typeName(items);
    return /^[^(]*\|/.test(item) ? `(${item})[]` : `${item}[]`;
  });
  return [...new Set(names)].join(" | ");
}

/**
 * Bodies in other formats than JSON are offered at /parse alone, which takes every game.
 * @param {Endpoint} endpoint
 * @returns {Example[]}
 */
export function examplesOf({ path, summary, requestBody, responses }) {
  if (!requestBody) return [{ title: summary, query: "" }];
  const replies = resolved(responses[200]).content?.["application/json"].examples ?? {};
  return Object.entries(requestBody.content).flatMap(([type, { examples = {} }]) => {
    const isJson = type === "application/json";
    if (!isJson && path !== "/parse") return [];
    return Object.entries(examples).map(([name, example]) => ({
      title: example.summary,
      query: example["x-query"] ?? "",
      body: isJson ? prettyJson(example.value) : String(example.value),
      reply: isJson ? replies[name]?.value : undefined,
    }));
  });
}
