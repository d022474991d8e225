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
 * @typedef {object} Fractions
 * @property {string[]} p
 * @property {string[]} q
 * @property {string[]} payoffs
 * @property {string[][]} [action_payoffs]
 * @property {string[][]} [shortfalls]
 */

/**
 * @typedef {object} Profile
 * @property {number[]} p
 * @property {number[]} q
 * @property {number[]} payoffs
 * @property {boolean} is_equilibrium
 * @property {{well_supported: number, nash: number, bound?: number}} epsilon
 * @property {number[][]} [action_payoffs]
 * @property {number[][]} [shortfalls]
 * @property {Fractions} [exact]
 * @property {boolean} [timed_out]
 */

/** @typedef {{equilibria: Profile[], components: number[][], complete: boolean}} Enumeration */

/**
 * @typedef {object} Selection
 * @property {{optimal: boolean}} [selection]
 * @property {boolean[]} [unique]
 * @property {number[][][]} [ranges]
 * @property {boolean} [ranges_complete]
 */

/**
 * @typedef {object} Step The removal of a dominated action.
 * @property {number} round
 * @property {number} player 1 or 2.
 * @property {number} action
 * @property {[number, number][]} by
 * @property {{by: [number, string][]}} [exact]
 */

/** @typedef {GameJson & {options: Options, rows: number, columns: number}} Reading */
/** @typedef {{code: string, detail: string, line?: number, readings?: Reading[]}} Note */

/**
 * @typedef {object} Replies
 * @property {GameJson & {notes?: Note[]}} parse
 * @property {Classification} classify
 * @property {Profile} solve
 * @property {Profile} approx
 * @property {Profile & Selection} zerosum
 * @property {Enumeration} enumerate
 * @property {{surviving: number[][], steps: Step[]}} dominance
 * @property {{cells: number[][], payoffs: number[], optimal: boolean}} correlated
 * @property {Pick<Profile, "p" | "q" | "payoffs" | "exact">} stackelberg
 */

/**
 * @typedef {object} ProblemJson
 * @property {string} detail
 * @property {string} [code]
 * @property {string} [pointer]
 * @property {Reading[]} [readings]
 * @property {Profile} [result] The best so far.
 * @property {{code?: string}[]} [results] Of a batch.
 */

/**
 * The service's words, with quotation marks for its backticks.
 * @param {string} detail
 */
export function readable(detail) {
  return detail.replace(/`("?)(.*?)\1`/g, "“$2”");
}

/** A request that failed. `code` is the service's, or empty if the service itself did not reply. */
export class Problem extends Error {
  /** @param {ProblemJson} problem */
  constructor({ detail, code = "", pointer = "", readings = [], result, results = [] }) {
    const isTimeOut = [{ code }, ...results].some((each) => each.code === "time_limit");
    super(isTimeOut ? "Time ran out before there was an answer." : readable(detail));
    this.code = code;
    this.pointer = pointer;
    this.readings = readings;
    this.result = result;
    this.isTimeOut = isTimeOut;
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
 * Many games in one request.
 * @template {keyof Replies} Endpoint
 * @param {Endpoint} endpoint
 * @param {object[]} requests
 * @param {Options} options
 * @param {AbortSignal} signal
 * @returns {Promise<Replies[Endpoint][]>}
 */
export async function postBatch(endpoint, requests, options, signal) {
  const body = JSON.stringify(requests);
  /** @type {object} */
  const reply = await post(endpoint, body, { ...options, batch: "true" }, signal);
  return Reflect.get(reply, "results");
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
