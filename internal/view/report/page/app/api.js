// The server's side of the app. The types mirror those in internal/view/app.

import { awaitTurn, stopTurn } from "./turn.js";

/** @import {Library} from "../data.js" */
/**
 * @typedef {{builtin?: string, config?: string, study?: string, solution?: number, line?: string,
 *   range?: string, tree?: string}} Source
 */
/** The solution that a solve starts from. @typedef {{from?: string, fromSolution?: number, line?: string}} Origin */
/** @typedef {Origin & {fields: Fields, draft?: number, isCompared?: boolean}} Form */
/** @typedef {Record<string, string>} Fields */
/** What one way of solving takes. @typedef {{memory: string, time: string, command: string, refusal: string}} Cost */
/** @typedef {Cost & {games: number, hands: number[], decisions: number, tree: string, notes: string[]?, draft: Cost?}} Plan */
/**
 * A solve, or a saved solution or sweep that is open.
 * @typedef {object} Study
 * @property {string} id
 * @property {string} name
 * @property {"working" | "done" | "failed" | "interrupted"} state
 * @property {string} message the progress, or the error
 * @property {string[]?} notes
 * @property {Form?} form null if it was opened from a file
 * @property {string} command that solves it
 * @property {string} path of its file or folder, if it has one
 * @property {Form?} sweep the form of a sweep that was started here
 * @property {{name: string, value: number, actions: {size: string, frequency: number}[]?}[]?} rows of a sweep under way
 * @property {Simplified?} simplified
 * @property {Review?} review
 */
/** @typedef {{player: string, step: string, oneSize: boolean, isExact: boolean}} Simplification */
/**
 * @typedef {{player: string, step?: number, size?: string, sizes?: {size: string, cost: number}[],
 *   cost: number, cost_upper: number?}} Simplified
 */
/**
 * @typedef {{street: string, cards: string, line: string, action: string, best: string, loss: number?,
 *   choices: {action: string}[], outside_range: boolean, off_path: boolean, rare: boolean}} Play
 */
/** @typedef {{decisions: Play[], studies: string[], big_blind: number, ranges: string[], roles: string[]}} Review */
/** @typedef {{ranges: string[], trees: string[]}} SavedNames */
/** @typedef {{path: string, saved: string, board?: string, spot: string}} Work */
/** @typedef {SavedNames & {works: Work[], studies: Study[], examples: string[], opened: string, draft: number}} ServerState */

const token = new URLSearchParams(location.search).get("token") ?? "";

export class ServerGone extends Error {
  constructor() {
    super("The server does not answer. Start metanash serve in the same folder and open its new address: "
      + "a solve that was under way can be carried on there.");
  }
}

/** @type {(method: string, path: string, body?: object, signal?: AbortSignal) => Promise<Response>} */
async function request(method, path, body, signal) {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const options = { method, headers, body: body && JSON.stringify(body), signal };
  const response = await fetch(`/api/${path}`, options).catch((error) => {
    throw signal?.aborted ? error : new ServerGone();
  });
  if (response.status === 401) throw new ServerGone(); // another one has its port
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/**
 * A mistake in what the user typed comes as an answer, since a failed request would be logged as a fault.
 * @type {(method: string, path: string, body?: object) => Promise<any>}
 */
async function call(method, path, body) {
  const answer = await (await request(method, path, body)).json();
  if (answer?.error) throw new Error(answer.error);
  return answer;
}

/** @type {import("../data.js").Spot?} */
let lastSpot = null;

export const api = {
  /** @type {() => Promise<ServerState>} */
  state: () => call("GET", "state"),
  /** @type {(text: string, board: string) => Promise<import("../rangetext.js").Holding[]>} */
  range: (text, board) => call("POST", "range", { text, board }),
  /** Saves a range, or the sizes of some fields. @type {(what: {name: string, range?: string, fields?: Fields}) => Promise<SavedNames>} */
  keep: (what) => call("POST", "keep", what),
  /** @type {(hand: {text: string, oop: string, ip: string, hero: string}) => Promise<Study>} */
  review: (hand) => call("POST", "review", hand),
  /** @type {(id: string, solution: number, how: Simplification) => Promise<Study>} */
  simplify: (id, solution, how) => call("POST", `studies/${id}/simplify`, { ...how, solution }),
  /**
   * Names a line by its sizes. If the tree lacks one of them, it gives the nearest line.
   * @type {(id: string, solution: number, line: string) => Promise<{line: string, isExact: boolean}>}
   */
  locate: (id, solution, line) => call("POST", `studies/${id}/locate`, { solution, line }),
  /** @type {() => Promise<Study[]>} */
  studies: () => call("GET", "studies"),
  /** Returns what a source says. @type {(source: Source) => Promise<{fields: Fields, notes: string[]?}>} */
  fields: (source) => call("POST", "fields", source),
  /** Describes the exact solve, and for a flop the draft too. @type {(form: Form) => Promise<Plan>} */
  plan: (form) => call("POST", "plan", form),
  /**
   * A slider's preview takes the place of the preview that it starts from.
   * @type {(form: Form, isPreview: boolean) => Promise<Study>}
   */
  solve: (form, isPreview) => call("POST", "solve", { ...form, isPreview }),
  /** @type {(path: string) => Promise<Study>} */
  open: (path) => call("POST", "open", { path }),
  /** Answers when the study is finished, or after a moment. @type {(id: string) => Promise<Study>} */
  study: (id) => call("GET", `studies/${id}`),
  /** @type {(id: string) => Promise<Study>} */
  stop: (id) => call("POST", `studies/${id}/stop`),
  /** @type {(id: string) => Promise<Study>} */
  carryOn: (id) => call("POST", `studies/${id}/carry-on`),
  /** @type {(id: string, name: string) => Promise<Study>} */
  save: (id, name) => call("POST", `studies/${id}/save`, { name }),
  /** @type {(id: string) => Promise<null>} */
  close: (id) => call("DELETE", `studies/${id}`),
  /** @type {(id: string) => Promise<Library>} */
  library: async (id) => {
    /** @type {Library["load"]} */
    const load = (solution, line) => {
      const query = new URLSearchParams({ solution: String(solution), line });
      /** @param {AbortSignal} [signal] */
      const read = async (signal) => {
        const response = await request("GET", `studies/${id}/part?${query}`, undefined, signal);
        return new Uint8Array(await response.arrayBuffer());
      };
      stopTurn(); // the server makes one part at a time
      return /:[2-9TJQKA][shdc]$/.test(line) ? awaitTurn(read) : read();
    };
    const [index, first] = await Promise.all([call("GET", `studies/${id}/index`), load(0, "")]);
    // The hands' strengths are kept with the spot, and a slider does not change it.
    if (JSON.stringify(index.spot) === JSON.stringify(lastSpot)) index.spot = lastSpot;
    lastSpot = index.spot;
    return {
      index, has: () => true,
      load: async (solution, line) => (solution === 0 && line === "" ? first : load(solution, line)),
    };
  },
};

/** @param {Cost} cost */
export const costText = ({ time, memory }) => `about ${time && `${time} and `}${memory} of memory`;
