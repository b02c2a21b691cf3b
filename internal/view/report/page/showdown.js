// Range against range on one board, with card removal, in time linear in the hands.

import { strengthOf } from "./strength.js";

/** @import {Spot} from "./data.js" */

const deckSize = 52;

export class Showdown {
  /** @param {Spot} spot @param {number[]} dealt the cards that have come since the spot began */
  constructor(spot, dealt) {
    this.hands = spot.hands;
    this.cards = [...spot.board, ...dealt];
    this.strengths = spot.hands.map((list) => Int32Array.from(list, (hand) => strengthOf(this.cards, hand)));
    /** The hands that the board leaves each player, weakest first. */
    this.held = this.strengths.map((list) =>
      [...list.keys()].filter((h) => list[h] >= 0).toSorted((a, b) => list[a] - list[b]));
    /** The two cards of each hand, side by side. */
    this.holeCards = spot.hands.map((list) => Uint8Array.from(list.flat()));
    /** For each hand, the place of the same two cards among the opponent's hands. */
    /** @type {number[][]} */
    this.twins = dealt.length > 0 ? showdownOn(spot, []).twins : spot.hands.map((own, player) => {
      const places = new Map(spot.hands[1 - player].map(([a, b], h) => [a * deckSize + b, h]));
      return own.map(([a, b]) => places.get(a * deckSize + b) ?? -1);
    });
  }

  /**
   * Sums the opponent's reach for each of a player's hands: met is all that it
   * can meet, beaten is what it beats, and net is that less what beats it.
   * @param {number} player
   * @param {Float64Array} reach the opponent's
   * @param {boolean} needsNet if not, net is arbitrary
   */
  compare(player, reach, needsNet = true) {
    const own = this.holeCards[player];
    const [met, net] = [new Float64Array(own.length / 2), new Float64Array(own.length / 2)];
    const all = this.sweep(player, reach, 1, net);
    const beaten = net.slice();
    if (needsNet) this.sweep(player, reach, -1, net);
    for (const h of this.held[player]) {
      const twin = this.twins[player][h];
      met[h] = all.total - all.byCard[own[2 * h]] - all.byCard[own[2 * h + 1]] + (twin < 0 ? 0 : reach[twin]);
      // If the hand blocks nearly all of the range, the subtraction left only rounding.
      if (met[h] < 1e-6 * all.total) [met[h], net[h], beaten[h]] = this.compareOne(player, h, reach);
    }
    return { met, net, beaten };
  }

  /**
   * Adds to net the reach of the weaker hands (sign 1), or takes away that of
   * the stronger (sign -1). It returns the sums over all the opponent's hands.
   * @param {number} player @param {Float64Array} reach @param {number} sign @param {Float64Array} net
   */
  sweep(player, reach, sign, net) {
    const own = this.held[player], ownCards = this.holeCards[player], ownStrengths = this.strengths[player];
    const theirs = this.held[1 - player];
    const theirCards = this.holeCards[1 - player];
    const theirStrengths = this.strengths[1 - player];
    const byCard = new Float64Array(deckSize);
    let total = 0;
    for (let i = 0, passed = 0; i <= own.length; i++) {
      const h = i === own.length ? -1 : own[sign > 0 ? i : own.length - 1 - i];
      for (; passed < theirs.length; passed++) {
        const o = theirs[sign > 0 ? passed : theirs.length - 1 - passed];
        if (h >= 0 && sign * theirStrengths[o] >= sign * ownStrengths[h]) break;
        total += reach[o];
        byCard[theirCards[2 * o]] += reach[o];
        byCard[theirCards[2 * o + 1]] += reach[o];
      }
      if (h >= 0) net[h] += sign * (total - byCard[ownCards[2 * h]] - byCard[ownCards[2 * h + 1]]);
    }
    return { total, byCard };
  }

  /** @param {number} player @param {number} h @param {Float64Array} reach */
  compareOne(player, h, reach) {
    const other = 1 - player;
    let [met, net, beaten] = [0, 0, 0];
    for (const o of this.held[other]) {
      if (reach[o] === 0 || this.hands[other][o].some((card) => this.hands[player][h].includes(card))) continue;
      met += reach[o];
      net += reach[o] * Math.sign(this.strengths[player][h] - this.strengths[other][o]);
      if (this.strengths[player][h] > this.strengths[other][o]) beaten += reach[o];
    }
    return [met, net, beaten];
  }
}

/** @type {WeakMap<Spot, Map<string, Showdown>>} */
const showdownsOf = new WeakMap();

/** Returns the showdown on a board, which is made only once. @type {(spot: Spot, dealt: number[]) => Showdown} */
export function showdownOn(spot, dealt) {
  const key = dealt.toSorted((a, b) => a - b).join();
  const showdowns = showdownsOf.get(spot) ?? new Map();
  showdownsOf.set(spot, showdowns);
  const showdown = showdowns.get(key) ?? new Showdown(spot, dealt);
  showdowns.set(key, showdown);
  return showdown;
}

/** Returns the cards that can come next; none on the river. @type {(spot: Spot, dealt: number[]) => number[]} */
export const deckAfter = (spot, dealt) =>
  (spot.board.length + dealt.length < 5 ? spot.deck.filter((card) => !dealt.includes(card)) : []);

/** Names the street whose board has `more` cards beyond the spot's. @type {(spot: Spot, more: number) => string} */
export const streetName = (spot, more) => ["flop", "turn", "river"][spot.board.length + more - 3];
