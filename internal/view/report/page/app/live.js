// The sliders that solve a river again as they move.

import { byId, inputById } from "../dom.js";
import { chips } from "../format.js";

/** @import {Fields} from "./api.js" */

const betFields = ["bets river.oop", "bets river.ip"];
const firstPercentage = /(?<=^|[, ])\d+(\.\d+)?%?(?=$|[, ])/;

// The stack's slider is logarithmic, from a tenth of the pot to a hundred pots.
const [leastPots, stopsPerDecade] = [0.1, 200 / 3];

export class LiveSliders {
  /** Those of the solution on the screen, as the sliders have changed them. @type {Fields} */
  fields = {};
  isSolving = false;
  #isStale = false;

  /** @param {(fields: Fields) => Promise<void>} solve @param {(error: unknown) => void} fail */
  constructor(solve, fail) {
    this.solve = solve;
    inputById("live-stack").addEventListener("input", () => {
      const decades = inputById("live-stack").valueAsNumber / stopsPerDecade;
      const stack = Number((Number(this.fields.pot) * leastPots * 10 ** decades).toPrecision(3));
      const chip = Number(this.fields.chip) || (`${this.fields.pot}${this.fields.stack}`.includes(".") ? 0.01 : 1);
      this.fields.stack = String(Number((Math.max(Math.round(stack / chip), 1) * chip).toPrecision(12)));
      this.changed().catch(fail);
    });
    inputById("live-size").addEventListener("input", () => {
      for (const field of betFields) {
        this.fields[field] = this.fields[field].replace(firstPercentage, `${inputById("live-size").value}%`);
      }
      this.changed().catch(fail);
    });
  }

  get size() {
    return parseFloat(betFields.map((field) => this.fields[field].match(firstPercentage)?.[0]).find(Boolean) ?? "");
  }

  /** Puts the sliders where a solution has them, or hides them. @param {Fields?} fields */
  open(fields) {
    byId("live").hidden = !fields;
    if (!fields || this.isSolving) return;
    this.fields = { ...fields };
    inputById("live-stack").valueAsNumber =
      stopsPerDecade * Math.log10(Number(fields.stack) / Number(fields.pot) / leastPots) || 0;
    inputById("live-size").valueAsNumber = this.size || 50;
    inputById("live-size").disabled = Number.isNaN(this.size);
    this.label();
  }

  label() {
    byId("live-stack-text").textContent = chips(Number(this.fields.stack));
    byId("live-size-text").textContent = Number.isNaN(this.size) ? "–" : `${this.size}%`;
  }

  /** Solves one position at a time, and skips those that the user has passed meanwhile. */
  async changed() {
    this.label();
    this.#isStale = true;
    if (this.isSolving) return;
    try {
      this.isSolving = true;
      while (this.#isStale) {
        this.#isStale = false;
        await this.solve({ ...this.fields });
      }
    } finally {
      this.isSolving = false;
    }
  }
}
