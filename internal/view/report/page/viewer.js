// Shows a library of solutions, redraws it after each change, and keeps the user's place in the address.

import { byId } from "./dom.js";
import { InfoSetView } from "./infosets.js";
import { PokerView } from "./poker.js";
import { Sweep } from "./sweep.js";

/** @import {Library} from "./data.js" */

export class Viewer {
  /** @type {PokerView | undefined} */
  poker;
  /** @type {InfoSetView | undefined} */
  general;
  /** @type {PokerView | InfoSetView | undefined} */
  view;
  /** More for the address to hold. @type {Record<string, string>} */
  extras = {};
  /** Is called after each redraw, and awaited. @type {() => Promise<void> | void} */
  drawn = () => {};
  #latest = 0;
  #bookmarking = 0;
  /** The address that is yet to replace the present one, or "". */
  #bookmark = "";

  /** @param {(error: unknown) => void} fail */
  constructor(fail) {
    this.changed = () => void this.redraw().catch(fail);
    this.sweep = new Sweep(this.changed);
    window.addEventListener("hashchange", () => {
      this.#forgetBookmark();
      if (!this.ownsAddress) return;
      this.followAddress();
      this.changed();
    });
  }

  /** Whether the address names a place in the library that is open. */
  get ownsAddress() {
    const address = addressParts();
    return this.view !== undefined && Object.entries(this.extras).every(([key, value]) => address.get(key) === value);
  }

  /** Brings the address up to date, and then leaves it and the screen alone until a library is opened. */
  close() {
    this.#writeBookmark();
    this.#latest++;
    this.view = undefined;
  }

  /** Takes another library, and keeps the line. @param {Library} library */
  open(library) {
    const isPoker = library.index.spot !== null;
    document.getElementById("poker")?.toggleAttribute("hidden", !isPoker);
    document.getElementById("general")?.toggleAttribute("hidden", isPoker);
    byId("spot").replaceChildren();
    this.sweep.open(library);
    this.view = isPoker
      ? (this.poker ??= new PokerView(library, this.sweep, this.changed))
      : (this.general ??= new InfoSetView(this.sweep, this.changed));
    this.view.open(library);
  }

  /** @param {{isStep: boolean}} how isStep lets Back undo a change of line */
  async redraw({ isStep } = { isStep: true }) {
    const turn = ++this.#latest;
    if (!this.view) return;
    byId("main").setAttribute("aria-busy", "true");
    this.#remember(isStep);
    const show = await this.view.prepare(this.sweep.current);
    if (turn !== this.#latest) return; // the user has moved on
    show();
    this.sweep.show();
    await this.drawn();
    if (turn === this.#latest) byId("main").setAttribute("aria-busy", "false");
  }

  /**
   * Another line is a step that the Back button undoes. Browsers refuse changes of address as frequent as a slider's.
   * @param {boolean} isStep
   */
  #remember(isStep) {
    const { sweep, view, extras } = this;
    const position = String(sweep.positions[sweep.current]);
    const address = "#" + new URLSearchParams({ ...extras, [sweep.axis.noun]: position, at: view?.place ?? "" });
    const placeBefore = new URLSearchParams((this.#bookmark || location.hash).slice(1)).get("at") ?? "";
    if (isStep && placeBefore !== view?.place) {
      this.#writeBookmark();
      history.pushState(null, "", address);
    } else if (this.#latest > 1 || Object.keys(extras).length > 0) {
      this.#forgetBookmark();
      if (address === location.hash) return; // writing it later could undo a press of Back
      this.#bookmark = address;
      this.#bookmarking = setTimeout(() => this.#writeBookmark(), 200);
    }
  }

  #writeBookmark() {
    if (this.#bookmark) history.replaceState(null, "", this.#bookmark);
    this.#forgetBookmark();
  }

  #forgetBookmark() {
    clearTimeout(this.#bookmarking);
    this.#bookmark = "";
  }

  followAddress() {
    const address = addressParts();
    const position = address.get(this.sweep.axis.noun);
    this.#forgetBookmark();
    if (position && Number.isFinite(Number(position))) this.sweep.stop = this.sweep.nearestStop(Number(position));
    if (this.view) this.view.place = address.get("at") ?? "";
  }
}

export const addressParts = () => new URLSearchParams(location.hash.slice(1));
