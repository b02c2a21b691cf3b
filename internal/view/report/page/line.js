// Following a line of play through one stack's tree. A line is kept as sizes
// and cards, such as x, 50%, c, Qs, so that it means something at every stack.

import { cardName } from "./cards.js";
import { cutHeader, partLoader } from "./data.js";
import { deckAfter } from "./showdown.js";
import { Street, investedAfter, times } from "./street.js";

/** @import {Action, Library, Spot, StoredNode} from "./data.js" */
/**
 * A point in a hand.
 * @typedef {object} Step
 * @property {Spot} spot
 * @property {Action["next"]} event
 * @property {{street: Street, node: StoredNode, action: Action}} [cause] the action that led here, if one did
 * @property {string[]} path the sizes and cards that lead here
 * @property {string} line the same in chips, as an export writes it
 * @property {number[]} dealt the cards that have come since the spot began
 * @property {Float64Array[]} reach of each player's hands
 * @property {number[]} invested
 * @property {Street} [street] at a deal, the one to come; absent if the page leaves it out
 * @property {StoredNode} [node] at a decision, unless the page leaves it out
 * @property {number} [taken] the action or the card that the line goes on with
 */

/**
 * Returns the action of a size. A bet that the stack has no room for has become
 * the all-in; one that merged with another size goes to the nearest bet.
 * @param {Action[]} actions
 * @param {string} size
 * @param {string[]} sizes all that the decision offers at any stack, in order
 */
function nearestAction(actions, size, sizes) {
  const exact = actions.findIndex((action) => action.size === size);
  if (exact >= 0 || ["x", "f", "c"].includes(size)) return exact;
  const place = sizes.includes(size) ? sizes.indexOf(size) : Infinity;
  const larger = actions.findIndex((action) => action.total > 0 && sizes.indexOf(action.size) > place);
  return larger >= 0 ? larger : actions.findLastIndex((action) => action.total > 0);
}

export class Lines {
  /** @param {Library} library @param {(key: string, own: string[]) => string[]} sizesAt */
  constructor(library, sizesAt) {
    this.library = library;
    this.sizesAt = sizesAt;
    /** @type {(solution: number, line: string) => Promise<Street>} */
    this.loadStreet = partLoader(library, async (bytes, solution, line) => {
      if (!library.index.solutions[solution].label) return new Street(/** @type {Spot} */ (library.index.spot), bytes);
      if (line) return new Street((await this.loadStreet(solution, "")).spot, bytes);
      const { header, rest } = cutHeader(bytes);
      return new Street(header, rest);
    });
  }

  /** Lists the sizes that a decision offers at any stack. @param {Step} step */
  sizes({ path, node }) {
    return this.sizesAt(["r", ...path].join(":"), node?.actions.map((action) => action.size) ?? []);
  }

  /**
   * Returns the steps of as much of the wanted line as a solution has.
   * @param {number} solution
   * @param {string[]} wanted
   */
  async follow(solution, wanted) {
    const street = await this.loadStreet(solution, "");
    const reach = street.spot.weights.map((weights) => Float64Array.from(weights));
    /** @type {Step} */
    let step = {
      spot: street.spot, event: "decide", path: [], line: "r", dealt: [], reach,
      invested: street.root.invested, street, node: street.root,
    };
    const steps = [step];
    for (const label of wanted) {
      const taken = this.find(step, label);
      if (taken < 0) break;
      step.taken = taken;
      step = await (step.event === "deal" ? this.choose(solution, step, taken) : this.act(solution, step, taken));
      steps.push(step);
    }
    return steps;
  }

  /** @param {Step} step @param {string} label */
  find(step, label) {
    if (step.event === "deal") {
      return step.street ? (deckAfter(step.spot, step.dealt).find((card) => cardName(card) === label) ?? -1) : -1;
    }
    const isCard = /^[2-9TJQKA][shd]$/.test(label) || step.spot.deck.some((card) => cardName(card) === label);
    return step.node && !isCard ? nearestAction(step.node.actions, label, this.sizes(step)) : -1;
  }

  /** @type {(solution: number, step: Step, taken: number) => Promise<Step>} */
  async act(solution, step, taken) {
    const next = this.take(step, taken);
    const hasStreet = next.event === "deal" && this.library.has(solution, next.line);
    return hasStreet ? { ...next, street: await this.loadStreet(solution, next.line) } : next;
  }

  /** Is act, but leaves out the street that may come next. @type {(step: Step, taken: number) => Step} */
  take(step, taken) {
    const { spot, street, node, dealt } = /** @type {Required<Step>} */ (step);
    const action = node.actions[taken];
    const reach = step.reach.with(node.player, times(step.reach[node.player], street.strategy(node, dealt)[taken]));
    const next = {
      spot, event: action.next, cause: { street, node, action }, path: [...step.path, action.size],
      line: `${step.line}:${action.name}`, dealt, reach, invested: investedAfter(node, action, street.start),
    };
    return action.next === "deal" ? next : { ...next, street, node: street.after(node, action) };
  }

  /**
   * Is deal, but has the turn of a draft solved in full.
   * @type {(solution: number, step: Step, card: number) => Promise<Step>}
   */
  async choose(solution, step, card) {
    const next = this.deal(step, card);
    if (!this.library.index.solutions[solution].draft || step.dealt.length > 0) return next;
    const street = await this.loadStreet(solution, next.line);
    return { ...next, street, node: street.root };
  }

  /** @type {(step: Step, card: number) => Step} */
  deal({ spot, path, line, dealt, reach, invested, street }, card) {
    const name = cardName(card);
    const left = reach.map((list, player) =>
      list.map((weight, h) => (spot.hands[player][h].includes(card) ? 0 : weight)));
    return {
      spot, event: "decide", path: [...path, name], line: `${line}:${name}`,
      dealt: [...dealt, card], reach: left, invested, street, node: street?.root,
    };
  }
}
