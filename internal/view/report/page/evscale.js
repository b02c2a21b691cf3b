// How EVs are counted: from the decision or not, and in chips or big blinds. The choice outlives the page.

import { byId, inputById } from "./dom.js";
import { compact, fixed } from "./format.js";

const scaleKey = "metanash-ev";

/** The app's port changes from run to run, which only a cookie survives. A page in a file has only the storage. */
function recallScale() {
  try {
    return document.cookie.match(new RegExp(`${scaleKey}=([^;]*)`))?.[1] ?? localStorage.getItem(scaleKey) ?? "";
  } catch {
    return "";
  }
}

/** @param {string} text */
function keepScale(text) {
  const year = 365 * 24 * 60 * 60;
  try {
    document.cookie = `${scaleKey}=${text}; max-age=${year}; samesite=strict`;
    localStorage.setItem(scaleKey, text);
  } catch {
    // The browser keeps nothing.
  }
}

export const evScale = {
  isFromHere: false,
  /** Whether the EVs on the screen are a tournament's, which no big blind divides. */
  inPrizes: false,
  typedBigBlind: 0,

  /** What an EV is a multiple of, or 0 for the solver's own unit. */
  get bigBlind() {
    return this.inPrizes ? 0 : this.typedBigBlind;
  },

  get unit() {
    if (this.inPrizes) return "in prizes";
    return this.bigBlind > 0 ? "bb" : "chips";
  },

  /** @param {() => void} changed */
  connect(changed) {
    const [fromHere, bigBlind] = [inputById("from-here"), inputById("big-blind")];
    const read = () => {
      this.isFromHere = fromHere.checked;
      this.typedBigBlind = bigBlind.valueAsNumber > 0 ? bigBlind.valueAsNumber : 0;
    };
    const kept = new URLSearchParams(recallScale());
    fromHere.checked = kept.get("here") === "true";
    bigBlind.value = Number(kept.get("bb")) > 0 ? String(Number(kept.get("bb"))) : "";
    read();
    byId("ev-scale").addEventListener("input", () => {
      read();
      keepScale(String(new URLSearchParams({ here: String(this.isFromHere), bb: String(this.typedBigBlind) })));
      changed();
    });
  },
};

/** An EV, to about a ten-thousandth of the pot but in chips with two decimals at most. @type {(x: number, pot: number) => string} */
export function evText(x, pot) {
  const unit = evScale.bigBlind || 1;
  return fixed(x / unit, Math.min(Math.max(3 - Math.floor(Math.log10(pot / unit / 5)), 0), evScale.inPrizes ? 6 : 2));
}

/** An EV for a tight place. @type {(x: number, pot: number) => string} */
export function shortEV(x, pot) {
  const unit = evScale.bigBlind || 1;
  return Math.abs(x / unit) >= 1000 ? compact(x / unit, 3) : fixed(x / unit, pot / unit < 200 ? 1 : 0);
}
