// What a hand draws to, before the river.

import { countRanks, straightTops } from "./strength.js";

export const drawNames = [
  "Flush and straight draw", "Flush draw", "Open-ended", "Gutshot", "Backdoor flush draw", "No draw",
];

/** @param {number[]} cards */
const rankMask = (cards) => cards.reduce((mask, card) => mask | (1 << (card >> 2)), 0);

/**
 * Counts the ranks that would give a hand a better straight than the board then has.
 * @type {(board: number[], hand: number[]) => number}
 */
function straightOuts(board, hand) {
  const [shared, held] = [rankMask(board), rankMask([...board, ...hand])];
  let outs = 0;
  for (let rank = 1; rank < 1 << 13 && !straightTops(held); rank <<= 1) {
    if (Math.clz32(straightTops(held | rank)) < Math.clz32(straightTops(shared | rank))) outs |= rank;
  }
  return countRanks(outs);
}

/**
 * Returns a place in drawNames. A double gutshot counts as open-ended.
 * @type {(board: number[], hand: number[]) => number}
 */
export function drawOf(board, hand) {
  const suited = Math.max(...hand.map((own) => [...board, ...hand].filter((card) => (card & 3) === (own & 3)).length));
  const outs = suited > 4 ? 0 : straightOuts(board, hand);
  if (suited === 4) return drawNames.indexOf(outs > 0 ? "Flush and straight draw" : "Flush draw");
  if (outs > 0) return drawNames.indexOf(outs > 1 ? "Open-ended" : "Gutshot");
  return drawNames.indexOf(suited === 3 && board.length === 3 ? "Backdoor flush draw" : "No draw");
}
