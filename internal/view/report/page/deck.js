// The choice of the next card, with what each does to the play, the EV or the equity.

import { Analysis } from "./analysis.js";
import { cardFace, cardName, playerNames, rankCount, spokenCard } from "./cards.js";
import { extent } from "./chart.js";
import { html, roam } from "./dom.js";
import { evScale, evText, shortEV } from "./evscale.js";
import { fixed, percent } from "./format.js";
import { along, bar, legend, valueRamp } from "./palette.js";
import { deckAfter, streetName } from "./showdown.js";
import { choicesAt } from "./tree.js";
import { sunkAt, worthAt } from "./payoffs.js";

/** @import {Shading} from "./grid.js" */
/** @import {Lines, Step} from "./line.js" */
/** @import {Go} from "./tree.js" */
/** @typedef {{marks: (HTMLElement | false)[], spoken: string}} CardLook */

/**
 * Returns the mean of a figure over the next card. A card counts by its chance given the two ranges that arrive,
 * which hold some cards more often than others.
 * @type {(byCard: Analysis[], figure: (card: number) => number) => number}
 */
function meanOverCards(byCard, figure) {
  const total = byCard.reduce((sum, { mass }) => sum + mass, 0);
  return total > 0 ? byCard.reduce((sum, { mass }, i) => (mass > 0 ? sum + mass * figure(i) : sum), 0) / total : NaN;
}

/**
 * A decision of the street to come, which is the same under every card.
 * @typedef {{actions: number[], sizes: string[], title: string, isForced: boolean}} Later
 */

/** Lists the decisions at a step and after it on its street. @type {(lines: Lines, step: Step, before?: Later) => Later[]} */
function laterDecisions(lines, step, before = { actions: [], sizes: [], title: "", isForced: false }) {
  const { node } = step;
  if (step.event !== "decide" || !node) return [];
  const names = choicesAt(lines, step).map(({ name }) => name.toLowerCase());
  const title = playerNames[node.player] + (before.title ? ` after ${before.title}` : ", first to act");
  return [{ ...before, title, isForced: names.length === 1 }, ...node.actions.flatMap(({ size }, a) => laterDecisions(
    lines, lines.take(step, a),
    { ...before, actions: [...before.actions, a], sizes: [...before.sizes, size], title: [before.title, names[a]].filter(Boolean).join(", ") },
  ))];
}

/** @type {(lines: Lines, steps: Step[]) => {looks: CardLook[], remark: string, key: HTMLElement}} */
function playByCard(lines, steps) {
  const choices = choicesAt(lines, steps[0]);
  const player = steps[0].node?.player ?? 0;
  const colours = choices.map((choice) => choice.colour);
  const byCard = steps.map((step) => new Analysis(step, player));
  const mixes = byCard.map((analysis) => analysis.mix());
  const means = choices.map(({ name }, a) => `${name}: ${percent(meanOverCards(byCard, (i) => mixes[i][a]))}`);
  const looks = mixes.map((mix) => {
    return {
      marks: [bar(mix, colours)], spoken: choices.map(({ name }, a) => `${name} ${percent(mix[a])}`).join(", "),
    };
  });
  return {
    looks,
    remark: `Each bar is how ${playerNames[player]} then acts, and the key has the mean over all cards. `
      + "EV and Equity, by the grid, show those instead.",
    key: legend(means, colours),
  };
}

/**
 * @type {(steps: Step[], view: {player: number,
 *   shading: Exclude<Shading, "strategy">}) => {looks: CardLook[], remark: string, key: false}}
 */
function figureByCard(steps, { player, shading }) {
  const [step] = steps;
  const sunk = evScale.isFromHere ? sunkAt(step, player) : 0;
  const name = { ev: "EV", equity: "equity", realization: "equity realization" }[shading];
  const byCard = steps.map((dealt) => new Analysis(dealt, player));
  const totals = byCard.map((analysis) => analysis.totals());
  const amounts = totals.map((figures) => figures[shading] + (shading === "ev" ? sunk : 0));
  const ev = meanOverCards(byCard, (i) => totals[i].ev);
  const equity = meanOverCards(byCard, (i) => totals[i].equity);
  const mean = {
    ev: `${evText(ev + sunk, step.spot.worth)} ${evScale.unit}`,
    equity: percent(equity),
    realization: percent((ev + sunkAt(step, player)) / (equity * worthAt(step, player))),
  }[shading];
  const [low, high] = extent([...amounts.filter(Number.isFinite), amounts.find(Number.isFinite) ?? NaN]);
  const looks = amounts.map((amount) => ({
    marks: [
      Number.isFinite(amount) && bar([1], [along(valueRamp, (amount - low) / (high - low || 1))]),
      html("small", {}, shading === "ev" ? shortEV(amount, step.spot.worth) : fixed(100 * amount, 0) + "%"),
    ],
    spoken: `${name} ${shading === "ev" ? evText(amount, step.spot.worth) : percent(amount)}`,
  }));
  return { looks, remark: `Under each is ${playerNames[player]}'s ${name}. Over all cards it is ${mean}.`, key: false };
}

/**
 * @param {Lines} lines
 * @param {Step} step
 * @param {Go} go
 * @param {{player: number, shading: Shading, decision: string?, choose: (decision: string) => void}} view
 *   decision is the one after the card that is shown, by its sizes. By default it is the first that has a choice.
 * @returns {(HTMLElement | false)[]}
 */
export function cardChoice(lines, step, go, { player, shading, decision, choose }) {
  const [cards, street] = [deckAfter(step.spot, step.dealt), streetName(step.spot, step.dealt.length + 1)];
  const decisions = laterDecisions(lines, lines.deal(step, cards[0]));
  const shown = decisions.find(({ sizes }) => sizes.join(":") === decision)
    ?? decisions.find(({ isForced }) => !isForced) ?? decisions[0];
  const steps = cards.map((card) => shown.actions.reduce((at, a) => lines.take(at, a), lines.deal(step, card)));
  const { looks, remark, key } = shading === "strategy" ? playByCard(lines, steps) : figureByCard(steps, { player, shading });
  const menu = html("select", { id: "later-decision", "data-focus": "later decision" }, ...decisions.map((later) =>
    html("option", { value: later.sizes.join(":"), selected: later === shown || undefined }, later.title)));
  menu.addEventListener("change", () => choose(/** @type {HTMLSelectElement} */ (menu).value));
  /** @param {number} card */
  const cell = (card) => {
    const attributes = { role: "gridcell", tabindex: card === cards.at(-1) ? 0 : -1, "data-focus": cardName(card) };
    if (!cards.includes(card)) {
      return html("div", { ...attributes, "aria-disabled": true }, cardFace(card), bar([], []));
    }
    const { marks, spoken } = looks[cards.indexOf(card)];
    const label = `${spokenCard(card)}: ${spoken}`;
    const element = html("div", { ...attributes, title: label, "aria-label": label }, cardFace(card), ...marks);
    element.addEventListener("click", () => go([...step.path, cardName(card)]));
    return element;
  };
  return [html("h2", { id: "interlude-title" }, `Choose a ${street} card `, html("small", {}, remark)),
    html("label", {}, "Under each card, show ", menu), deckOf(`Cards for the ${street}`, cell), key];
}

/**
 * Lays out the 52 cards, a suit to a row.
 * @type {(label: string, cell: (card: number) => HTMLElement) => HTMLElement}
 */
export function deckOf(label, cell) {
  /** @param {number} suit */
  const row = (suit) =>
    html("div", { role: "row" }, ...Array.from({ length: rankCount }, (_, i) => cell(4 * (rankCount - 1 - i) + suit)));
  const deck = html("div", { class: "deck", role: "grid", "aria-label": label }, ...[0, 1, 2, 3].map(row));
  roam(deck, rankCount);
  return deck;
}
