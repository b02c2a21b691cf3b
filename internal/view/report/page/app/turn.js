// The wait for a turn of a draft, which the server solves as it is asked for. Dropping the request stops it.

import { byId } from "../dom.js";

/** @type {AbortController?} */
let underWay = null;

export function stopTurn() {
  underWay?.abort();
  underWay = null;
  byId("turn-solve").hidden = true;
}

/** @param {unknown} error */
export const isStopped = (error) => error instanceof DOMException && error.name === "AbortError";

/** @type {(load: (signal: AbortSignal) => Promise<Uint8Array>) => Promise<Uint8Array>} */
export async function awaitTurn(load) {
  const own = (underWay = new AbortController());
  byId("turn-solve").hidden = false;
  try {
    return await load(own.signal);
  } finally {
    if (underWay === own) stopTurn();
  }
}
