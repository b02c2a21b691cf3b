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

  /** @param {(error: unknown) => void} fail */
  constructor(fail) {
    this.changed = () => void this.redraw().catch(fail);
    this.sweep = new Sweep(this.changed);
    window.addEventListener("hashchange", () => {
      if (this.followAddress()) this.changed();
    });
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

  async redraw() {
    const turn = ++this.#latest;
    if (!this.view) return;
    byId("main").setAttribute("aria-busy", "true");
    this.#remember();
    const show = await this.view.prepare(this.sweep.current);
    if (turn !== this.#latest) return; // the user has moved on
    show();
    this.sweep.show();
    await this.drawn();
    if (turn === this.#latest) byId("main").setAttribute("aria-busy", "false");
  }

  /**
   * Another line is a step that the Back button undoes. Browsers refuse changes of address as frequent as a slider's.
   */
  #remember() {
    const { sweep, view, extras } = this;
    const position = String(sweep.positions[sweep.current]);
    const address = "#" + new URLSearchParams({ ...extras, [sweep.axis.noun]: position, at: view?.place ?? "" });
    clearTimeout(this.#bookmarking);
    if ((addressParts().get("at") ?? "") !== view?.place) history.pushState(null, "", address);
    else if (this.#latest > 1 || Object.keys(extras).length > 0) {
      this.#bookmarking = setTimeout(() => history.replaceState(null, "", address), 200);
    }
  }

  followAddress() {
    const address = addressParts();
    const position = address.get(this.sweep.axis.noun);
    clearTimeout(this.#bookmarking);
    if (position && Number.isFinite(Number(position))) this.sweep.stop = this.sweep.nearestStop(Number(position));
    if (this.view) this.view.place = address.get("at") ?? "";
    return this.view !== undefined;
  }
}

export const addressParts = () => new URLSearchParams(location.hash.slice(1));
