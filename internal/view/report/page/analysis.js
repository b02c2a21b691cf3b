// The figures of one player's hands at a step, and their means over groups of hands.

import { deckAfter, showdownOn } from "./showdown.js";
import { times } from "./street.js";
import { sunkAt, worthAt } from "./payoffs.js";

/** @import {Spot} from "./data.js" */
/** @import {Step} from "./line.js" */
/** @typedef {{combos: number, share: number, mix: number[], equity: number, ev: number, realization: number}} Totals */

/** @param {Float64Array} numbers */
const sumOf = (numbers) => numbers.reduce((a, b) => a + b, 0);

/**
 * Lists the ways to complete a board, each set of cards once, with the chance of each
 * given two hands that hold none of its cards.
 * @param {Spot} spot @param {number[]} dealt
 */
function runouts(spot, dealt) {
  const deck = deckAfter(spot, dealt);
  const unseen = deck.length - 4;
  if (deck.length === 0) return { boards: [dealt], chance: 1 };
  if (spot.board.length + dealt.length === 4) {
    return { boards: deck.map((card) => [...dealt, card]), chance: 1 / unseen };
  }
  return {
    boards: deck.flatMap((turn, i) => deck.slice(0, i).map((last) => [turn, last])),
    chance: 2 / (unseen * (unseen - 1)),
  };
}

export class Analysis {
  /** @type {Float64Array | undefined} */
  #equity;
  /** @type {Float64Array[] | undefined} */
  #values;
  /** @type {Float64Array | undefined} */
  #winnings;

  /** @param {Step} step @param {number} player */
  constructor(step, player) {
    const { spot, street, node, dealt, reach } = step;
    this.spot = spot;
    this.step = step;
    this.player = player;
    this.showdown = showdownOn(spot, dealt);
    this.hands = this.showdown.held[player];
    this.reach = reach[player];
    this.met = this.showdown.compare(player, reach[1 - player]).met;
    /** By action and hand; empty unless the player acts here. */
    this.strategy = street && node?.player === player ? street.strategy(node, dealt) : [];

    const frequency = times(this.reach, this.met);
    this.mass = sumOf(frequency);
    const held = Float64Array.from(spot.weights[player], (weight, h) =>
      (this.showdown.strengths[player][h] < 0 ? 0 : weight));
    this.arrives = sumOf(this.reach) > 0;
    /** How much of each hand to draw: where none arrives, the whole range. */
    this.drawn = this.arrives ? this.reach : held;
    /** What each hand counts for in a mean: how often it is here, if play ever is. */
    this.weights = this.mass > 0 ? frequency : this.drawn;
    this.totalWeight = sumOf(this.weights);
  }

  /** The chance that a hand of the game goes this way, given the cards dealt. */
  get chance() {
    const [own, theirs] = [this.player, 1 - this.player].map((p) => Float64Array.from(this.spot.weights[p]));
    return this.mass && this.mass / sumOf(times(own, this.showdown.compare(this.player, theirs).met));
  }

  /** Each hand's share of the pot at a showdown, over all the cards to come. */
  get equity() {
    if (this.#equity) return this.#equity;
    const { spot, step, player, met } = this;
    const { boards, chance } = runouts(spot, step.dealt);
    const net = new Float64Array(met.length);
    for (const board of boards) {
      showdownOn(spot, board).compare(player, step.reach[1 - player]).net.forEach((sum, h) => (net[h] += sum * chance));
    }
    return (this.#equity = net.map((sum, h) => (met[h] > 0 ? Math.min(Math.max((1 + sum / met[h]) / 2, 0), 1) : NaN)));
  }

  /** The EV by action and hand; empty unless the player acts here. */
  get values() {
    const { street, node, dealt, reach } = this.step;
    this.#values ??= street && node?.player === this.player ? street.values(node, dealt, reach[1 - this.player]) : [];
    return this.#values;
  }

  /** Returns a hand's EV if both players follow the solution from here. @param {number} h */
  ev(h) {
    const { player, step: { street, node, cause, dealt, reach } } = this;
    if (this.strategy.length > 0) return this.strategy.reduce((sum, list, a) => sum + list[h] * this.values[a][h], 0);
    this.#winnings ??= street && node
      ? street.winningsAt(player, node, dealt, reach[1 - player])
      : cause?.street.winnings(player, cause.node, cause.action, dealt, reach[1 - player]);
    return this.#winnings && this.met[h] > 0 ? this.#winnings[h] / this.met[h] : NaN;
  }

  /**
   * Returns the mean of a figure over the hands where it is defined.
   * @param {number[]} hands
   * @param {(h: number) => number} figure
   */
  mean(hands, figure) {
    const weights = hands.some((h) => this.weights[h] > 0) ? this.weights : this.drawn;
    let [sum, total] = [0, 0];
    for (const h of hands) {
      const amount = weights[h] > 0 ? figure(h) : NaN;
      if (Number.isNaN(amount)) continue;
      sum += weights[h] * amount;
      total += weights[h];
    }
    return sum / total;
  }

  /** Returns how often a group of hands takes each action. */
  mix(hands = this.hands) {
    return this.strategy.map((list) => this.mean(hands, (h) => list[h]));
  }

  /** @returns {Totals} */
  totals(hands = this.hands) {
    const [equity, ev] = [this.mean(hands, (h) => this.equity[h]), this.mean(hands, (h) => this.ev(h))];
    return {
      combos: hands.reduce((sum, h) => sum + this.reach[h], 0),
      share: hands.reduce((sum, h) => sum + this.weights[h], 0) / this.totalWeight,
      mix: this.mix(hands),
      equity,
      ev,
      realization: (ev + sunkAt(this.step, this.player)) / (equity * worthAt(this.step, this.player)),
    };
  }

  /** Sorts the hands into numbered groups. @param {number} count @param {(h: number) => number} groupOf */
  groups(count, groupOf, hands = this.hands) {
    /** @type {number[][]} */
    const groups = Array.from({ length: count }, () => []);
    for (const h of hands) groups[groupOf(h)].push(h);
    return groups;
  }
}
