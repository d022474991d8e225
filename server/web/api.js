// The client of Saddle's HTTP API. The types list the fields that the page reads; openapi.yaml has
// them all.

/** @typedef {number | string} Payoff A number, or text such as "1/3". */
/** @typedef {Record<string, string>} Options Sent in the query string. */

/**
 * @typedef {object} GameJson
 * @property {Payoff[][]} A
 * @property {Payoff[][]} [B] Absent in a zero-sum game.
 * @property {string[]} [row_labels]
 * @property {string[]} [column_labels]
 */

/** @typedef {{rows: number[], columns: number[], a: number, b: number}} Witness */

/**
 * @typedef {object} Classification
 * @property {"zero_sum" | "constant_sum" | "separable" | "strategically_zero_sum" | "general"} class
 * @property {number} [gamma]
 * @property {number[][]} [game]
 * @property {Witness[]} [witness]
 * @property {{gamma?: string}} [exact]
 */

/**
 * @typedef {object} Profile
 * @property {number[]} p
 * @property {number[]} q
 * @property {number[]} payoffs
 * @property {boolean} is_equilibrium
 * @property {{well_supported: number, nash: number, bound?: number}} epsilon
 * @property {{p: string[], q: string[], payoffs: string[]}} [exact]
 * @property {boolean} [timed_out]
 */

/** @typedef {{equilibria: Profile[], components: number[][], complete: boolean}} Enumeration */

/**
 * @typedef {object} Replies
 * @property {GameJson} parse
 * @property {Classification} classify
 * @property {Profile} solve
 * @property {Profile} approx
 * @property {Profile & {best_responses: number[][]}} verify
 * @property {Enumeration} enumerate
 */

/** A request that failed. `code` is the service's, or empty if the service itself did not reply. */
export class Problem extends Error {
  /** @param {{detail: string, code?: string, pointer?: string}} problem */
  constructor({ detail, code = "", pointer = "" }) {
    super(detail.replace(/`("?)(.*?)\1`/g, "“$2”"));
    this.code = code;
    this.pointer = pointer;
  }
}

let key = "";

/** @param {string} value */
export function setKey(value) {
  key = value;
}

export function hasKey() {
  return key !== "";
}

/**
 * A page on another origin cannot send X-Requested-With unless it is allowed to. By that the service
 * knows its own pages, even behind a proxy that changes the host's name.
 * @returns {Record<string, string>}
 */
export function requestHeaders() {
  return { "X-Requested-With": "saddle", ...(key && { Authorization: `Bearer ${key}` }) };
}

/**
 * Relative to the page, so that both work under any path prefix.
 * @param {string} endpoint
 * @param {Options} options
 */
export function endpointUrl(endpoint, options) {
  const url = new URL(endpoint, location.origin + location.pathname);
  url.search = new URLSearchParams(options).toString();
  return url.href;
}

/**
 * Aborting the signal closes the connection, on which the service stops its work.
 * @template {keyof Replies} Endpoint
 * @param {Endpoint} endpoint
 * @param {BodyInit} body
 * @param {Options} options
 * @param {AbortSignal} [signal]
 * @returns {Promise<Replies[Endpoint]>}
 */
export async function post(endpoint, body, options, signal) {
  try {
    const url = endpointUrl(endpoint, options);
    const response = await fetch(url, { method: "POST", headers: requestHeaders(), body, signal });
    if (!response.ok) throw await problemIn(response);
    return await response.json();
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof Problem) throw error;
    throw new Problem({
      detail: "No reply could be read from the service. Check the connection and try again.",
    });
  }
}

/**
 * A proxy in front of the service may answer with an error page of its own.
 * @param {Response} response
 */
async function problemIn(response) {
  if (response.headers.get("Content-Type")?.startsWith("application/problem+json")) {
    return new Problem(await response.json());
  }
  return new Problem({ detail: `The request failed with HTTP status ${response.status}.` });
}
