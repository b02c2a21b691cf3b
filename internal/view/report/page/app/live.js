// The sliders that solve a river again as they move.

import { byId, inputById } from "../dom.js";
import { chips } from "../format.js";
import { listFields } from "./form.js";

/** @import {Viewer} from "../viewer.js" */
/** @import {Fields} from "./api.js" */

const betFields = ["bets river.oop", "bets river.ip"];
const firstPercentage = /(?<=^|[, ])\d+(\.\d+)?%?(?=$|[, ])/;

/** Returns NaN for a size that is no share of the pot. @param {string} sizes */
const firstShare = (sizes = "") => parseFloat(sizes.match(firstPercentage)?.[0] ?? "");

// The stack's slider is logarithmic, from a tenth of the pot to a hundred pots.
const [leastPots, stopsPerDecade] = [0.1, 200 / 3];

export class LiveSliders {
  /** Those of the solution on the screen. @type {Fields} */
  shown = {};
  /** The same, as the sliders have changed them. @type {Fields} */
  fields = {};
  isSolving = false;
  #isStale = false;
  /** Whether the line's bet was the slider's when that last stood apart from the other sizes. */
  #followsBet = false;

  /**
   * @param {Viewer} viewer
   * @param {(fields: Fields, place: () => string) => Promise<boolean>} solve
   *   reports whether its answer was shown, which it is not if the user has gone elsewhere
   * @param {(error: unknown) => void} fail
   */
  constructor(viewer, solve, fail) {
    this.viewer = viewer;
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
        this.fields[field] = (this.fields[field] ?? "").replace(firstPercentage, `${inputById("live-size").value}%`);
      }
      this.changed().catch(fail);
    });
  }

  get size() {
    return betFields.map((field) => firstShare(this.fields[field])).find(Boolean) ?? NaN;
  }

  /** Takes the fields of the solution on the screen, or hides the sliders. @param {Fields?} fields */
  open(fields) {
    byId("live").hidden = !fields;
    this.shown = fields ?? {};
    if (fields && !this.isSolving) this.reset();
  }

  /** Puts the sliders where the solution on the screen has them. */
  reset() {
    const fields = (this.fields = { ...this.shown });
    inputById("live-stack").valueAsNumber =
      stopsPerDecade * Math.log10(Number(fields.stack) / Number(fields.pot) / leastPots) || 0;
    inputById("live-stack").disabled = Boolean(fields.table); // which has the stacks of a tournament
    const namesBets = listFields.some((field) => fields[field]);
    Object.assign(inputById("live-size"), {
      valueAsNumber: this.size || 50,
      disabled: Number.isNaN(this.size) || namesBets,
      title: namesBets ? "Locks and edited lines name their bets, so the size is changed in the form" : "",
    });
    this.label();
  }

  label() {
    byId("live-stack-text").textContent = chips(Number(this.fields.stack));
    byId("live-size-text").textContent = Number.isNaN(this.size) ? "–" : `${this.size}%`;
  }

  /** Returns the line on the screen, with its bet at the new size if the slider has moved it. @param {Fields} fields */
  placeIn(fields) {
    const path = this.viewer.poker?.wanted ?? [];
    const bettor = path[0] === "x" ? 1 : 0; // which is also the place of the bet in the line
    const field = betFields[bettor];
    const before = firstShare(this.shown[field]);
    const isAtSlider = firstShare(path[bettor]) === before;
    const isShared = (this.shown[field] ?? "").split(/[, ]+/).filter((size) => firstShare(size) === before).length > 1;
    if (!isShared) this.#followsBet = isAtSlider;
    const after = firstShare(fields[field]);
    return (isAtSlider && this.#followsBet && after !== before ? path.with(bettor, `${after}%`) : path).join(":");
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
        const fields = { ...this.fields };
        if (!(await this.solve(fields, () => this.placeIn(fields)))) return this.reset();
      }
    } catch (error) {
      this.reset();
      throw error;
    } finally {
      this.isSolving = false;
    }
  }
}
