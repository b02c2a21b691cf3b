// The 13×13 grid of hands.

import { cellName, cellOf, cellSizes, rankCount } from "./cards.js";
import { extent } from "./chart.js";
import { html, roam } from "./dom.js";
import { evScale, evText, shortEV } from "./evscale.js";
import { brief, fixed, percent, significant } from "./format.js";
import { along, neutralColour, stripes, valueRamp } from "./palette.js";

/** @import {Totals} from "./analysis.js" */
/** @import {Scene} from "./poker.js" */
/** @typedef {"strategy" | "ev" | "equity" | "realization"} Shading */
/**
 * One way to colour the cells.
 * @typedef {object} Painter
 * @property {(totals: Totals) => string} fill is a CSS background
 * @property {(totals: Totals) => string} figure is written in the cell
 * @property {(totals: Totals) => string} spoken
 * @property {(Node | string)[]} key
 */

/** @param {Scene} scene @returns {Painter} */
function strategyPainter({ choices }) {
  return {
    fill: ({ mix }) => (mix.length > 0 ? stripes(mix, choices.map((choice) => choice.colour)) : neutralColour),
    figure: () => "",
    spoken: ({ mix }) => choices.map(({ name }, a) => `${name} ${percent(mix[a])}`).join(", "),
    key: [],
  };
}

/**
 * @param {(totals: Totals) => number} amountOf
 * @param {number[]} range
 * @param {{short: (x: number) => string, long: (x: number) => string}} text
 * @returns {Painter}
 */
function rampPainter(amountOf, [low, high], text) {
  const ramp = html("span", { class: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${valueRamp.join(", ")})`;
  /** @param {number} amount */
  const colour = (amount) =>
    (Number.isNaN(amount) ? "var(--rule)" : along(valueRamp, (amount - low) / (high - low || 1)));
  return {
    fill: (totals) => colour(amountOf(totals)),
    figure: (totals) => text.short(amountOf(totals)),
    spoken: (totals) => text.long(amountOf(totals)),
    key: [text.long(low), ramp, text.long(high) + ". "],
  };
}

/** @type {(shading: Shading, scene: Scene, drawn: Totals[]) => Painter} */
function painterFor(shading, scene, drawn) {
  if (shading === "strategy") return strategyPainter(scene);
  if (shading !== "ev") {
    return rampPainter((totals) => totals[shading], shading === "equity" ? [0, 1] : [0, 2], {
      short: (x) => (Number.isFinite(x) ? fixed(100 * x, 0) + "%" : "–"),
      long: (x) => `${percent(x)} ${shading}`,
    });
  }
  const { worth: pot } = scene.analysis.spot;
  /** @param {Totals} totals */
  const ev = (totals) => totals.ev + scene.sunk;
  const amounts = drawn.map(ev).filter(Number.isFinite);
  return rampPainter(ev, extent(amounts.length > 0 ? amounts : [NaN]), {
    short: (x) => shortEV(x, pot),
    long: (x) => `EV ${evText(x, pot)} ${evScale.unit}`,
  });
}

export class Grid {
  /** The cell that the user chose, or -1. */
  chosen = -1;
  /** The cell that is marked: the chosen one, or else the likeliest. */
  marked = 0;

  /** @param {HTMLElement} grid @param {(cell: number) => void} look is told which cell's combinations to list */
  constructor(grid, look) {
    this.cells = Array.from({ length: rankCount * rankCount }, (_, cell) => {
      const element = html("div", { role: "gridcell", class: "cell", "data-hands": cellName(cell) },
        html("div", { class: "bar" }), html("span", { class: "name" }, cellName(cell)), html("span", { class: "figure" }));
      element.addEventListener("pointermove", () => look(cell));
      element.addEventListener("focus", () => {
        this.mark((this.chosen = cell));
        look(cell);
      });
      return element;
    });
    for (let first = 0; first < this.cells.length; first += rankCount) {
      grid.append(html("div", { role: "row" }, ...this.cells.slice(first, first + rankCount)));
    }
    grid.addEventListener("pointerleave", () => look(this.marked));
    roam(grid, rankCount);
  }

  /** @param {number} marked */
  mark(marked) {
    this.marked = marked;
    this.cells.forEach((element, cell) => {
      if (element.ariaSelected === String(cell === marked)) return;
      element.ariaSelected = String(cell === marked);
      element.tabIndex = cell === marked ? 0 : -1;
    });
  }

  /**
   * Returns the key to the colours.
   * @param {Scene} scene
   * @param {{shading: Shading, scaled: boolean, painted?: Map<number, number[]>}} look
   *   painted has the hands that are drawn with another mix
   */
  show(scene, { shading, scaled, painted }) {
    const { analysis } = scene;
    const groups = analysis.groups(this.cells.length,
      (h) => cellOf(analysis.spot.hands[analysis.player][h]), scene.hands);
    const sizes = cellSizes(analysis.showdown.cards);
    const weights = groups.map((hands) => hands.reduce((sum, h) => sum + analysis.drawn[h], 0));
    const densities = weights.map((weight, cell) => weight && weight / sizes[cell]);
    const densest = extent(densities)[1];
    const isPainted = groups.map((hands) => hands.some((h) => painted?.has(h)));
    /** @param {number[]} hands */
    const paintedMix = (hands) =>
      analysis.strategy.map((list, a) => analysis.mean(hands, (h) => painted?.get(h)?.[a] ?? list[h]));
    const totals = groups.map((hands, cell) =>
      Object.assign(analysis.totals(hands), isPainted[cell] && { mix: paintedMix(hands) }));
    const painter = painterFor(shading, scene, totals.filter((_, cell) => weights[cell] > 0));

    this.cells.forEach((element, cell) => {
      const [fill, , figure] = /** @type {HTMLElement[]} */ ([...element.children]);
      element.classList.toggle("faint", weights[cell] === 0 || (scaled && densities[cell] < 0.01 * densest));
      element.classList.toggle("painted", isPainted[cell]);
      const text = weights[cell] > 0 ? painter.figure(totals[cell]) : "";
      if (figure.textContent !== text) figure.textContent = text;
      fill.hidden = weights[cell] === 0;
      if (fill.hidden) return element.setAttribute("aria-label", `${cellName(cell)}: not in the range`);
      fill.style.background = painter.fill(totals[cell]);
      fill.style.height = scaled ? `${(100 * densities[cell]) / densest}%` : "100%";
      element.setAttribute("aria-label",
        `${cellName(cell)}: ${significant(totals[cell].combos, 3)} combos. ${painter.spoken(totals[cell])}`);
    });
    this.mark(this.chosen >= 0 ? this.chosen : weights.indexOf(extent(weights)[1]));
    const height = `Height is ${analysis.arrives ? "reach" : "the starting weight"}: a full cell has ${brief(densest)} per combination.`;
    return [...painter.key, scaled && height];
  }
}
