// Painting a range, and picking a board.

import { cardFace, cardName, cellName, cellOf, rankCount } from "../cards.js";
import { deckOf } from "../deck.js";
import { html, refill, roam } from "../dom.js";
import { percent } from "../format.js";
import { bar, neutralColour } from "../palette.js";
import { rangeText } from "../rangetext.js";
import { boardCards } from "./form.js";

/** @import {Holding} from "../rangetext.js" */

/**
 * Calls paint for each cell that the pointer is dragged over, or that the keyboard presses.
 * @type {(grid: HTMLElement, paint: (cell: number, isFirst: boolean) => void) => void}
 */
export function onPaint(grid, paint) {
  let last = -1;
  /** @param {Element?} element */
  const cellAt = (element) =>
    [...grid.querySelectorAll(".cell")].findIndex((cell) => cell === element?.closest(".cell"));
  /** Where the stroke was last seen. @type {PointerEvent?} */
  let from = null;
  /** @type {(x: number, y: number) => void} */
  const touch = (x, y) => {
    const cell = cellAt(document.elementFromPoint(x, y));
    if (cell < 0 || cell === last) return;
    paint(cell, last < 0);
    last = cell;
  };
  grid.addEventListener("pointerdown", (event) => {
    if (event.buttons !== 1) return;
    from = event;
    last = -1;
    touch(event.clientX, event.clientY);
  });
  // A quick pointer is reported only every few cells, and may be past the grid by then.
  window.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) from = null;
    if (!from) return;
    const across = event.clientX - from.clientX;
    const down = event.clientY - from.clientY;
    const steps = Math.ceil(Math.hypot(across, down) / (grid.clientWidth / rankCount / 3));
    for (let i = 1; i <= steps; i++) touch(from.clientX + (across * i) / steps, from.clientY + (down * i) / steps);
    from = event;
  });
  for (const end of ["pointerup", "pointercancel"]) window.addEventListener(end, () => (from = null));
  grid.addEventListener("click", (event) => {
    if (!event.isTrusted) paint(cellAt(/** @type {Element} */ (event.target)), true); // from the keyboard
  });
}

export class RangePainter {
  /** @type {Holding[]} */
  holdings = [];

  /**
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {() => number} weight
   * @param {(text: string) => void} painted
   */
  constructor(parent, label, weight, painted) {
    for (let high = 0; high < 4 * rankCount; high++) {
      for (let low = 0; low < high; low++) {
        this.holdings.push({ cards: high >> 2 === low >> 2 ? [low, high] : [high, low], weight: 0 });
      }
    }
    this.cells = Array.from({ length: rankCount * rankCount }, (_, cell) => ({
      element: html("div",
        { role: "gridcell", class: "cell", tabindex: cell === 0 ? 0 : -1, "data-hands": cellName(cell) }),
      holdings: this.holdings.filter(({ cards }) => cellOf(cards) === cell),
    }));
    const rows = Array.from({ length: rankCount }, (_, row) => html("div", { role: "row" },
      ...this.cells.slice(row * rankCount, (row + 1) * rankCount).map(({ element }) => element)));
    const grid = parent.appendChild(html("div", { class: "grid", role: "grid", "aria-label": label }, ...rows));
    roam(grid, rankCount);
    let brush = 0;
    onPaint(grid, (cell, isFirst) => {
      const { holdings } = this.cells[cell];
      // A stroke that starts on its own weight rubs out.
      if (isFirst) brush = holdings.every((holding) => holding.weight === weight()) ? 0 : weight();
      for (const holding of holdings) holding.weight = brush;
      this.draw(cell);
      painted(rangeText(this.holdings, []));
    });
    this.set([]);
  }

  get combos() {
    return this.holdings.reduce((sum, { weight }) => sum + weight, 0);
  }

  /** @param {Holding[]} holdings */
  set(holdings) {
    const weights = new Map(holdings.map(({ cards, weight }) => [cards.join(), weight]));
    for (const holding of this.holdings) holding.weight = weights.get(holding.cards.join()) ?? 0;
    this.cells.forEach((_, cell) => this.draw(cell));
  }

  /** @param {number} cell */
  draw(cell) {
    const { element, holdings } = this.cells[cell];
    const mean = holdings.reduce((sum, { weight }) => sum + weight, 0) / holdings.length;
    const fill = bar([1], [neutralColour]);
    fill.style.height = `${100 * mean}%`;
    element.classList.toggle("faint", mean === 0);
    element.setAttribute("aria-label", `${cellName(cell)}: ${percent(mean)}`);
    element.replaceChildren(fill, html("span", { class: "name" }, cellName(cell)));
  }
}

/**
 * Draws the deck with the board's cards marked.
 * @type {(parent: HTMLElement, board: string, picked: (board: string) => void) => void}
 */
export function showBoardPicker(parent, board, picked) {
  const names = boardCards(board).map((name) => name[0].toUpperCase() + name[1].toLowerCase());
  refill(parent, [deckOf("The board's cards", (card) => {
    const name = cardName(card);
    const isOn = names.includes(name);
    const element = html("div", { role: "gridcell", tabindex: name === "As" ? 0 : -1,
      "aria-selected": isOn, "data-focus": name }, cardFace(card));
    element.addEventListener("click", () =>
      picked((isOn ? names.filter((other) => other !== name) : [...names.slice(0, 4), name]).join("")));
    return element;
  })]);
}
