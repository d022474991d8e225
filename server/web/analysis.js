// The requests that one press of Solve makes.

/** @import {Classification, Enumeration, Options, Payoff, Profile, Replies} from "./api.js" */
/** @import {Game} from "./game.js" */
import { Problem, post } from "./api.js";
import { fitsGrid, gameFromJson, gameToJson, sizeOf } from "./game.js";

/** @typedef {{timeLimit: string, ranges?: boolean}} Settings `ranges` asks for them at any size. */
/** @typedef {{endpoint: keyof Replies, body: string | File, options: Options}} Request */
/** @typedef {(endpoint: keyof Replies, options?: Options) => Request} Requester */
/** @typedef {<Name extends keyof Replies>(endpoint: Name, options?: Options) => Promise<Replies[Name]>} Ask */

/**
 * @typedef {object} Answer At least one member holds an equilibrium, or the best try at one.
 * @property {Enumeration} [enumeration] Of a small game. It is not empty.
 * @property {Profile} [profile] Stands first, if there is a list as well.
 * @property {Replies["zerosum"]} [entropy] Of a zero-sum game: what is known of all its equilibria.
 */

/**
 * @typedef {object} Findings
 * @property {Game} game
 * @property {Payoff[][][]} payoffs Of a game in the grid, as the service read them.
 * @property {Classification} classification
 * @property {Request} classifying The request that gave it.
 * @property {Request[]} requests Those that gave the answer.
 * @property {Requester} requester For more about the same game.
 * @property {Options} arithmetic Asks for fractions, if the game allows them.
 */

/** @typedef {Answer & Findings} Analysis */

/** The number of equilibria grows exponentially with rows + columns. Up to here it stays quick. */
const MOST_ACTIONS_TO_ENUMERATE = 22;
/** More than anyone reads through. */
const MOST_EQUILIBRIA = 60;
/** Each range may take two linear programs, so a larger game gets them only on request. */
const MOST_ACTIONS_FOR_RANGES = 300;
const OPPOSED_CLASSES = ["zero_sum", "constant_sum", "strategically_zero_sum"];
const WITH_ACTIONS = { include_actions: "true" };

/**
 * @param {Game} game
 * @param {Settings} settings
 * @returns {Requester}
 */
export function requesterOf(game, { timeLimit }) {
  const body = game.source?.file ?? JSON.stringify(gameToJson(game));
  const common = { ...game.source?.options, time_limit: timeLimit };
  return (endpoint, options) => ({ endpoint, body, options: { ...options, ...common } });
}

/**
 * @param {Requester} requester
 * @param {AbortSignal} signal
 * @param {Request[]} [record] Gets each request that is sent.
 * @returns {Ask}
 */
export function asker(requester, signal, record = []) {
  return (endpoint, options) => {
    const request = requester(endpoint, options);
    record.push(request);
    return post(endpoint, request.body, request.options, signal);
  };
}

/**
 * @param {Ask} ask
 * @param {boolean} ranges
 * @returns {Promise<Replies["zerosum"] | undefined>} Nothing if it fails with time to spare, as when
 *   only the game's fractions are zero-sum. Another equilibrium can then stand in.
 */
async function greatestEntropy(ask, ranges) {
  try {
    const options = { select: "max_entropy", ...WITH_ACTIONS };
    return await ask("zerosum", ranges ? { ...options, include_ranges: "true" } : options);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (!error.isTimeOut) return undefined;
    if (!error.result) throw error;
    return { ...error.result, timed_out: true };
  }
}

/**
 * @param {Ask} ask
 * @param {Pick<Findings, "game" | "classification" | "arithmetic">} findings
 * @param {Settings} settings
 * @returns {Promise<Answer>}
 */
async function answer(ask, { game, classification, arithmetic }, settings) {
  const [rows, columns] = sizeOf(game);
  const listed =
    arithmetic.exact && rows + columns <= MOST_ACTIONS_TO_ENUMERATE
      ? await ask("enumerate", { max_equilibria: String(MOST_EQUILIBRIA), ...WITH_ACTIONS })
      : undefined;
  const enumeration = listed?.equilibria.length ? listed : undefined;
  const solve = () => ask("solve", { ...arithmetic, ...WITH_ACTIONS });
  if (enumeration?.complete && enumeration.equilibria.length === 1) return { enumeration };
  const ranges = settings.ranges || rows + columns <= MOST_ACTIONS_FOR_RANGES;
  const isOpposed = OPPOSED_CLASSES.includes(classification.class);
  const entropy = isOpposed && (await greatestEntropy(ask, ranges));
  if (!entropy) return enumeration ? { enumeration } : { profile: await solve() };
  // The equilibrium of greatest entropy is irrational in general, but an only one is not.
  const inFractions = arithmetic.exact && !enumeration && entropy.unique?.every(Boolean);
  return inFractions
    ? { entropy, profile: await solve() }
    : { entropy, profile: entropy, enumeration };
}

/**
 * @param {Game} game
 * @param {Settings} settings
 * @param {Options} arithmetic
 * @param {AbortSignal} signal
 * @returns {Promise<Analysis>}
 */
async function analyseWith(game, settings, arithmetic, signal) {
  const requester = requesterOf(game, settings);
  const ask = asker(requester, signal);
  const { payoffs } = fitsGrid(game) ? gameFromJson(await ask("parse", arithmetic)) : game;
  const options = fitsGrid(game) ? { ...arithmetic, include_game: "true" } : {};
  const classification = await ask("classify", options);
  const classifying = requester("classify", options);
  /** @type {Findings} */
  const found = { game, payoffs, classification, classifying, requests: [], requester, arithmetic };
  return { ...found, ...(await answer(asker(requester, signal, found.requests), found, settings)) };
}

/**
 * In fractions where the game is small, unless its numbers are too long for exact arithmetic.
 * @param {Game} game
 * @param {Settings} settings
 * @param {AbortSignal} signal
 * @returns {Promise<Analysis>}
 */
export async function analyse(game, settings, signal) {
  try {
    return await analyseWith(game, settings, fitsGrid(game) ? { exact: "true" } : {}, signal);
  } catch (error) {
    const code = error instanceof Problem && error.code;
    if (code === "too_large" && fitsGrid(game)) return analyseWith(game, settings, {}, signal);
    // A JSON file may hold options of its own, which clash with the page's.
    if (code !== "invalid_option" || !game.source) throw error;
    return analyseWith({ ...game, source: undefined }, settings, {}, signal);
  }
}

/**
 * Whether a longer time limit may give a better answer.
 * @param {Answer} answer
 */
export function ranOutOfTime({ enumeration, profile, entropy }) {
  const cutShort =
    enumeration?.complete === false && enumeration.equilibria.length < MOST_EQUILIBRIA;
  const unproven = entropy?.ranges_complete === false || entropy?.selection?.optimal === false;
  return cutShort || unproven || profile?.timed_out === true;
}
