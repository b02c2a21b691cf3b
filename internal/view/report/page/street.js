// One round of betting, as street.go packs it: its strategies, and what they are worth.

import { cutHeader } from "./data.js";
import { deckAfter, showdownOn } from "./showdown.js";
import { payoffsAt } from "./payoffs.js";

/** @import {Action, Spot, StoredNode} from "./data.js" */

const stepsPerHalving = 1024;
const codeOfOne = 0xff00;

/**
 * A loop is several times as fast as a typed array's map.
 * @type {(a: Float64Array, b: Float64Array) => Float64Array}
 */
export function times(a, b) {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

/**
 * Returns what each player has put in after an action.
 * @type {(node: StoredNode, action: Action, start: number) => number[]}
 */
export function investedAfter({ player, invested }, action, start) {
  const own = action.total > 0 ? start + action.total : action.name === "c" ? invested[1 - player] : invested[player];
  return invested.with(player, own);
}

export class Street {
  /** @param {Spot} spot @param {Uint8Array} bytes */
  constructor(spot, bytes) {
    const { header, rest } = cutHeader(bytes);
    /** @type {StoredNode[]} */
    const nodes = header;
    this.spot = spot;
    this.high = rest.subarray(0, rest.length / 2);
    this.low = rest.subarray(rest.length / 2);
    this.root = nodes[0];
    /** What each player has put in as the street starts. */
    this.start = this.root.invested[0];
    this.nodes = new Map(nodes.map((node) => [node.line, node]));
    /** @type {Map<StoredNode, number>} */
    this.offsets = new Map();
    this.codesPerCard = 0;
    for (const node of nodes) {
      this.offsets.set(node, this.codesPerCard);
      this.codesPerCard += node.actions.length * spot.hands[node.player].length;
    }
  }

  /** Returns where the street's card comes among those that it has a strategy for. @param {number[]} dealt */
  placeOfCard(dealt) {
    if (dealt.length === 0 || this.high.length === this.codesPerCard) return 0;
    return deckAfter(this.spot, dealt.slice(0, -1)).indexOf(dealt[dealt.length - 1]);
  }

  /** Returns the decision that follows, if the page has it. @param {StoredNode} node @param {Action} action */
  after(node, action) {
    return this.nodes.get(`${node.line}:${action.name}`);
  }

  /**
   * Returns the probabilities by action and hand; 0 for a hand that the board rules out.
   * @param {StoredNode} node
   * @param {number[]} dealt
   */
  strategy(node, dealt) {
    const hands = this.spot.hands[node.player].length;
    const first = this.placeOfCard(dealt) * this.codesPerCard + (this.offsets.get(node) ?? 0);
    const totals = new Float64Array(hands);
    const ratios = node.actions.map((_, a) => {
      const list = new Float64Array(hands);
      for (let h = 0, at = first + a * hands; h < hands; h++, at++) {
        const code = (this.high[at] << 8) | this.low[at];
        if (code > 0) totals[h] += list[h] = code === codeOfOne ? 1 : 2 ** ((code - codeOfOne) / stepsPerHalving);
      }
      return list;
    });
    for (const list of ratios) for (let h = 0; h < hands; h++) list[h] &&= list[h] / totals[h];
    return ratios;
  }

  /**
   * Returns the EV in chips by action and hand, for the player who acts.
   * @param {StoredNode} node @param {number[]} dealt @param {Float64Array} reach the opponent's
   */
  values(node, dealt, reach) {
    if (node.ev) return node.ev.map((list) => this.stored(list, node.player, dealt));
    const { met } = showdownOn(this.spot, dealt).compare(node.player, reach);
    return node.actions.map((action) =>
      this.winnings(node.player, node, action, dealt, reach).map((sum, h) => (met[h] > 0 ? sum / met[h] : NaN)));
  }

  /**
   * Returns one card's part of a list of EVs.
   * @type {(list: (number | null)[], player: number, dealt: number[]) => Float64Array}
   */
  stored(list, player, dealt) {
    const hands = this.spot.hands[player].length;
    const first = this.placeOfCard(dealt) * hands;
    return Float64Array.from({ length: hands }, (_, h) => list[first + h] ?? NaN);
  }

  /**
   * Returns what each of a player's hands wins once an action is taken, summed
   * over the opponent's reach after it.
   * @type {(player: number, node: StoredNode, action: Action, dealt: number[], reach: Float64Array) => Float64Array}
   */
  winnings(player, node, action, dealt, reach) {
    const next = this.after(node, action);
    const known = (node.player === player ? node.ev : node.opposingEV)?.[node.actions.indexOf(action)];
    if (next && (!known || node.player !== player)) return this.winningsAt(player, next, dealt, reach);
    const { met, net, beaten } = showdownOn(this.spot, dealt).compare(player, reach, action.next === "showdown");
    if (known && action.next !== "fold") {
      return this.stored(known, player, dealt).map((ev, h) => (met[h] > 0 ? ev * met[h] : 0));
    }
    const { win, tie, loss } = payoffsAt(this.spot, player, investedAfter(node, action, this.start));
    if (action.next !== "showdown") return met.map((mass) => mass * (node.player === player ? loss : win));
    for (let h = 0; h < net.length; h++) {
      const lost = beaten[h] - net[h];
      net[h] = tie * met[h] + (win - tie) * beaten[h] + (loss - tie) * lost;
    }
    return net;
  }

  /**
   * Returns what `winnings` does, but at a decision.
   * @type {(player: number, node: StoredNode, dealt: number[], reach: Float64Array) => Float64Array}
   */
  winningsAt(player, node, dealt, reach) {
    const sums = new Float64Array(this.spot.hands[player].length);
    this.strategy(node, dealt).forEach((probabilities, a) => {
      if (!probabilities.some((p) => p > 0)) return;
      const own = node.player === player;
      const won = this.winnings(player, node, node.actions[a], dealt, own ? reach : times(reach, probabilities));
      for (let h = 0; h < sums.length; h++) sums[h] += own ? probabilities[h] * won[h] : won[h];
    });
    return sums;
  }
}
