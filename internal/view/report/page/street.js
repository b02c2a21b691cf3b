// One round of betting, as street.go packs it: its strategies, and what they are worth.

import { parseJSON } from "./data.js";
import { showdownOn } from "./showdown.js";

/** @import {Action, Spot, StoredNode} from "./data.js" */

const stepsPerHalving = 1024;
const codeOfOne = 0xff00;

/** @type {(a: Float64Array, b: Float64Array) => Float64Array} */
export const times = (a, b) => a.map((x, i) => x * b[i]);

/** Returns what each player has put in after an action. @type {(node: StoredNode, action: Action, start: number) => number[]} */
export function investedAfter({ player, invested }, action, start) {
  const own = action.total > 0 ? start + action.total : action.name === "c" ? invested[1 - player] : invested[player];
  return invested.with(player, own);
}

export class Street {
  /** @param {Spot} spot @param {Uint8Array} bytes */
  constructor(spot, bytes) {
    const end = bytes.indexOf("\n".charCodeAt(0));
    /** @type {StoredNode[]} */
    const nodes = parseJSON(bytes.subarray(0, end));
    const codes = (bytes.length - end - 1) / 2;
    this.spot = spot;
    this.high = bytes.subarray(end + 1, end + 1 + codes);
    this.low = bytes.subarray(end + 1 + codes);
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

  /** Returns the decision that follows, if the page has it. @param {StoredNode} node @param {Action} action */
  after(node, action) {
    return this.nodes.get(`${node.line}:${action.name}`);
  }

  /**
   * Returns the probabilities by action and hand; 0 for a hand that the board rules out.
   * @param {StoredNode} node
   * @param {number} river a place in the deck, or -1
   */
  strategy(node, river) {
    const hands = this.spot.hands[node.player].length;
    const first = Math.max(river, 0) * this.codesPerCard + (this.offsets.get(node) ?? 0);
    const totals = new Float64Array(hands);
    const ratios = node.actions.map((_, a) => {
      const list = new Float64Array(hands);
      for (let h = 0, at = first + a * hands; h < hands; h++, at++) {
        const code = (this.high[at] << 8) | this.low[at];
        if (code > 0) totals[h] += list[h] = code === codeOfOne ? 1 : 2 ** ((code - codeOfOne) / stepsPerHalving);
      }
      return list;
    });
    return ratios.map((list) => list.map((ratio, h) => ratio && ratio / totals[h]));
  }

  /**
   * Returns the EV in chips by action and hand, for the player who acts.
   * @param {StoredNode} node @param {number} river @param {Float64Array} reach the opponent's
   */
  values(node, river, reach) {
    if (node.ev) return node.ev.map((list) => Float64Array.from(list, (ev) => ev ?? NaN));
    const { met } = showdownOn(this.spot, river).compare(node.player, reach);
    return node.actions.map((action) => this.winnings(node.player, node, action, river, reach).map((sum, h) => (met[h] > 0 ? sum / met[h] : NaN)));
  }

  /**
   * Returns what each of a player's hands wins once an action is taken, summed
   * over the opponent's reach.
   * @type {(player: number, node: StoredNode, action: Action, river: number, reach: Float64Array) => Float64Array}
   */
  winnings(player, node, action, river, reach) {
    const next = this.after(node, action);
    if (!next) {
      const invested = investedAfter(node, action, this.start);
      const { met, net } = showdownOn(this.spot, river).compare(player, reach);
      if (action.next === "showdown") return net.map((sum) => sum * invested[player]);
      const stake = node.player === player ? -invested[player] : invested[1 - player];
      return met.map((sum) => sum * stake);
    }
    const sums = new Float64Array(this.spot.hands[player].length);
    this.strategy(next, river).forEach((probabilities, a) => {
      if (!probabilities.some((p) => p > 0)) return;
      const own = next.player === player;
      const won = this.winnings(player, next, next.actions[a], river, own ? reach : times(reach, probabilities));
      for (let h = 0; h < sums.length; h++) sums[h] += own ? probabilities[h] * won[h] : won[h];
    });
    return sums;
  }
}
