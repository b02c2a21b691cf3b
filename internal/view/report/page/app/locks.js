// Locking a decision by painting its hands.

import { cardName, cellName, cellOf, suitFace } from "../cards.js";
import { button, byId, html, inputById, refill } from "../dom.js";
import { swatch } from "../palette.js";
import { onPaint } from "./pickers.js";

/** @import {Step} from "../line.js" */
/** @import {PokerView, Scene} from "../poker.js" */

export class LockBrush {
  /** The line that is being painted, or "". */
  line = "";
  /** If any are chosen, only hands with a card of one of these suits are painted. @type {Set<number>} */
  suits = new Set();

  /** @param {PokerView} view @param {(locks: string[]) => void} solve */
  constructor(view, solve) {
    this.view = view;
    byId("lock").addEventListener("click", () => (this.line ? this.stop() : this.start()));
    byId("paint-all").addEventListener("click", () => this.paint(this.ofSuits(this.scene.hands)));
    byId("paint-none").addEventListener("click", () => {
      view.painted.clear();
      this.paint([]);
    });
    byId("hold").addEventListener("input", () => this.paint([]));
    byId("solve-locked").addEventListener("click", () => {
      const locks = this.locks();
      if (locks.length > 0) solve(locks);
    });
    onPaint(byId("grid"), (cell) => {
      if (this.line) this.paint(this.ofSuits(this.scene.hands).filter((h) => cellOf(this.cardsOf(h)) === cell));
    });
    byId("combos").addEventListener("click", ({ target }) => {
      const name = /** @type {Element} */ (target).closest("[data-hand]")?.getAttribute("data-hand");
      if (this.line) this.paint(this.scene.hands.filter((h) => this.cardsOf(h).map(cardName).join("") === name));
    });
  }

  /** @param {number[]} hands */
  ofSuits(hands) {
    return hands.filter((h) => this.suits.size === 0 || this.cardsOf(h).some((card) => this.suits.has(card & 3)));
  }

  showSuits() {
    refill(byId("brush-suits"), ["Only hands with", ...[0, 1, 2, 3].map((suit) => {
      const toggle = () => {
        if (!this.suits.delete(suit)) this.suits.add(suit);
        this.showSuits();
      };
      return button({ "aria-pressed": this.suits.has(suit), "data-focus": `suit ${suit}` }, toggle, suitFace(suit));
    }), html("small", {}, "or click one hand in the table beside the grid")]);
  }

  get step() {
    return /** @type {Step} */ (this.view.steps.at(-1));
  }

  /** Its hands are those that the grid shows, which the made hands and the draws may have narrowed. */
  get scene() {
    return /** @type {Scene} */ (this.view.scene);
  }

  /** @param {number} h */
  cardsOf(h) {
    const { spot, player } = this.scene.analysis;
    return spot.hands[player][h];
  }

  /** Ends the painting if the user has gone elsewhere. */
  follow() {
    if (this.line && (this.line !== this.step.line || this.view.scene?.choices.length === 0)) this.stop();
    byId("lock").setAttribute("aria-disabled", String(!this.step.node));
  }

  start() {
    const { view, step } = this;
    if (!step.node) return;
    [this.line, view.watched, view.shading] = [step.line, -1, "strategy"];
    const { choices } = view.showRange(step, view.scene?.stack ?? 0);
    const inputs = choices.map(({ name }, a) => /** @type {HTMLInputElement} */ (html("input",
      { type: "number", min: 0, max: 100, value: a === 0 ? 100 : 0, "aria-label": `${name}, %` })));
    refill(byId("brush-mix"), ["Paint with", ...choices.map(({ name, colour }, a) => {
      const only = () => inputs.forEach((input, other) => (input.valueAsNumber = other === a ? 100 : 0));
      return html("span", {}, button({ "data-brush": a }, only, swatch(colour), name), " ", inputs[a]);
    })]);
    this.suits.clear();
    this.showSuits();
    this.show();
  }

  stop() {
    this.line = "";
    this.view.painted.clear();
    this.show();
  }

  show() {
    byId("brush").hidden = !this.line;
    byId("range").classList.toggle("painting", this.line !== "");
    byId("lock").setAttribute("aria-pressed", String(this.line !== ""));
    this.paint([]);
  }

  /** @param {number[]} hands */
  paint(hands) {
    const { painted, scene } = this.view;
    const parts = [...byId("brush-mix").querySelectorAll("input")]
      .map((input) => Math.max(input.valueAsNumber || 0, 0));
    const total = parts.reduce((a, b) => a + b, 0);
    for (const h of total > 0 ? hands : []) {
      painted.set(h, parts.map((part) => Math.round((part / total) * 1e4) / 1e4));
    }
    if (scene) this.view.showGrid(scene);
    byId("painted-count").textContent = `${painted.size} of ${scene?.analysis.hands.length} hands painted`;
    byId("solve-locked").setAttribute("aria-disabled", String(this.locks().length === 0));
  }

  /** Returns what --lock would be given. Bets go by their sizes, unless a sweep's variable sets those. */
  locks() {
    if (!this.line) return [];
    const { node, path, line } = this.step;
    const place = path.some((size) => size.includes("{")) ? line : ["r", ...path].join(":");
    /** @type {Map<string, number[]>} */
    const handsByMix = new Map();
    for (const [h, mix] of this.view.painted) {
      const text = (node?.actions ?? [])
        .flatMap(({ name, size }, a) => (mix[a] > 0 ? [`${size.includes("{") ? name : size}:${mix[a]}`] : [])).join();
      handsByMix.set(text, [...(handsByMix.get(text) ?? []), h]);
    }
    const locks = [...handsByMix].map(([mix, hands]) => `${place}${this.rangeOf(hands)}=${mix}`);
    return inputById("hold").checked ? [`${place}=keep`, ...locks] : locks;
  }

  /**
   * Returns the part of a lock that names some hands. It names a cell only if they have all of it.
   * @param {number[]} hands
   */
  rangeOf(hands) {
    const chosen = new Set(hands);
    const others = this.scene.analysis.hands.filter((h) => !chosen.has(h));
    if (others.length === 0) return "";
    const sharedCells = new Set(others.map((h) => cellOf(this.cardsOf(h))));
    const names = hands.map((h) => this.cardsOf(h)).toSorted((a, b) => cellOf(a) - cellOf(b))
      .map((cards) => (sharedCells.has(cellOf(cards)) ? cards.map(cardName).join("") : cellName(cellOf(cards))));
    return "/" + [...new Set(names)].join();
  }
}
