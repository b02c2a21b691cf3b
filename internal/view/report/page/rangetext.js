// A range as text that other solvers read, as efg/poker's Range.Brief writes it.

import { cardName, cellName, cellOf, cellSizes } from "./cards.js";

/** @typedef {{cards: number[], weight: number}} Holding */

/** @type {(name: string, weight: number) => string} */
const rangeTerm = (name, weight) => (weight === 1 ? name : `${name}:${weight}`);

/**
 * Names a class if all of it that the board leaves has one weight.
 * @type {(holdings: Holding[], board: number[]) => string}
 */
export function rangeText(holdings, board) {
  const most = holdings.reduce((largest, { weight }) => Math.max(largest, weight), 0);
  const scale = most > 1 || (most > 0 && most < 0.01) ? most : 1;
  const sizes = cellSizes(board);
  /** @type {Holding[][]} */
  const cells = sizes.map(() => []);
  for (const { cards, weight } of holdings) {
    const rounded = Math.round((weight / scale) * 1e6) / 1e6;
    if (rounded > 0) cells[cellOf(cards)].push({ cards, weight: rounded });
  }
  return cells.flatMap((held, cell) => {
    const isWhole = held.length > 0 && held.length === sizes[cell]
      && held.every(({ weight }) => weight === held[0].weight);
    return isWhole
      ? [rangeTerm(cellName(cell), held[0].weight)]
      : held.map(({ cards, weight }) => rangeTerm(cards.map(cardName).join(""), weight));
  }).join(",");
}
