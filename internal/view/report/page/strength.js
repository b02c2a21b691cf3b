// The strength of a poker hand, on the scale of efg/poker's Strength. A flop has over
// a thousand boards, whose rankings would take more room than this does.

const ranksInDeck = 13;

/** Counts the ranks in a mask. @param {number} mask */
export function countRanks(mask) {
  let count = 0;
  for (; mask !== 0; mask &= mask - 1) count++;
  return count;
}

/** Keeps the highest few ranks of a mask. @type {(mask: number, few: number) => number} */
function highestRanks(mask, few) {
  for (let extra = countRanks(mask) - few; extra > 0; extra--) mask &= mask - 1;
  return mask;
}

/** Returns the ranks that top a straight. The ace also plays below the two. @param {number} mask */
export function straightTops(mask) {
  const run = (mask << 1) | (mask >> (ranksInDeck - 1));
  return (run & (run << 1) & (run << 2) & (run << 3) & (run << 4)) >> 1;
}

/** The kinds of hand, from the weakest. */
const handKind = {
  highCard: 0, pair: 1, twoPair: 2, trips: 3, straight: 4, flush: 5, fullHouse: 6, quads: 7, straightFlush: 8,
};

/** @type {(kind: number, made: number, kickers: number) => number} */
const scoreOf = (kind, made, kickers) => (kind << (2 * ranksInDeck)) | (made << ranksInDeck) | kickers;

/**
 * Ranks the best five of a board and a hand, or returns -1 if they share a card.
 * @type {(board: number[], hand: number[]) => number}
 */
export function strengthOf(board, hand) {
  if (board.includes(hand[0]) || board.includes(hand[1])) return -1;
  const suits = [0, 0, 0, 0];
  for (const card of board) suits[card & 3] |= 1 << (card >> 2);
  for (const card of hand) suits[card & 3] |= 1 << (card >> 2);
  const flush = suits.find((mask) => countRanks(mask) >= 5);
  if (flush) {
    if (straightTops(flush)) return scoreOf(handKind.straightFlush, highestRanks(straightTops(flush), 1), 0);
    return scoreOf(handKind.flush, highestRanks(flush, 5), 0);
  }

  // The ranks held at least once, twice, three and four times.
  let [one, two, three, four] = [0, 0, 0, 0];
  for (const mask of suits) {
    four |= three & mask;
    three |= two & mask;
    two |= one & mask;
    one |= mask;
  }
  /** @type {(kind: number, made: number, from: number, kickers: number) => number} */
  const withKickers = (kind, made, from, kickers) => scoreOf(kind, made, highestRanks(from & ~made, kickers));
  const pairs = countRanks(two);
  if (four) return withKickers(handKind.quads, four, one, 1);
  if (three && pairs > 1) return withKickers(handKind.fullHouse, highestRanks(three, 1), two, 1);
  if (straightTops(one)) return scoreOf(handKind.straight, highestRanks(straightTops(one), 1), 0);
  if (three) return withKickers(handKind.trips, three, one, 2);
  if (pairs > 1) return withKickers(handKind.twoPair, highestRanks(two, 2), one, 1);
  if (pairs === 1) return withKickers(handKind.pair, two, one, 3);
  return scoreOf(handKind.highCard, highestRanks(one, 5), 0);
}
