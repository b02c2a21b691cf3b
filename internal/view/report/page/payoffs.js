// What the ends of a hand are worth: in chips, or in a tournament's prizes.

/** @import {Payoffs, Spot} from "./data.js" */

/** Returns a player's payoffs if the hand ends with these amounts in the pot. @type {(spot: Spot, player: number, invested: number[]) => Payoffs} */
export function payoffsAt({ stakes, rakeShare, rakeCap }, player, invested) {
  if (!stakes) {
    const rake = Math.min(rakeShare * 2 * Math.min(...invested), rakeCap || Infinity);
    return { win: invested[1 - player] - rake, tie: -rake / 2, loss: -invested[player] };
  }
  /** The nearest row, as the page rounds its sums differently. @param {number} amount */
  const rowOf = (amount) => stakes.reduce((best, row) =>
    (Math.abs(row.invested - amount) < Math.abs(best.invested - amount) ? row : best)).payoffs[player];
  return { ...rowOf(invested[player]), win: rowOf(invested[1 - player]).win };
}

/** Returns what an EV counts as spent, which giving up loses. @type {(at: {spot: Spot, invested: number[]}, player: number) => number} */
export const sunkAt = ({ spot, invested }, player) => -payoffsAt(spot, player, invested).loss;

/** Returns the pot in the unit of the EVs, before any rake. @type {(at: {spot: Spot, invested: number[]}, player: number) => number} */
export function worthAt({ spot, invested }, player) {
  const { win, loss } = payoffsAt(spot, player, invested);
  return spot.stakes ? win - loss : invested[0] + invested[1];
}
