// The choice of the next card, with what each does to the play, the EV or the equity.

import { Analysis } from "./analysis.js";
import { cardFace, cardName, playerNames, rankCount, spokenCard } from "./cards.js";
import { extent } from "./chart.js";
import { html, roam } from "./dom.js";
import { evText, fixed, percent, shortEV } from "./format.js";
import { along, bar, legend, valueRamp } from "./palette.js";
import { deckAfter, streetName } from "./showdown.js";
import { choicesAt } from "./tree.js";

/** @import {Shading} from "./grid.js" */
/** @import {Lines, Step} from "./line.js" */
/** @import {Go} from "./tree.js" */
/** @typedef {{marks: (HTMLElement | false)[], spoken: string}} CardLook */

/** @type {(lines: Lines, step: Step, cards: number[]) => {looks: CardLook[], remark: string, key: HTMLElement}} */
function playByCard(lines, step, cards) {
  const choices = choicesAt(lines, lines.deal(step, cards[0]));
  const colours = choices.map((choice) => choice.colour);
  const looks = cards.map((card) => {
    const mix = new Analysis(lines.deal(step, card), 0).mix();
    return {
      marks: [bar(mix, colours)], spoken: choices.map(({ name }, a) => `${name} ${percent(mix[a])}`).join(", "),
    };
  });
  return {
    looks, remark: "Each bar is how OOP then acts. EV and Equity, by the grid, show those instead.",
    key: legend(choices.map((choice) => choice.name), colours),
  };
}

/**
 * @type {(lines: Lines, step: Step, cards: number[], view: {player: number,
 *   shading: Exclude<Shading, "strategy">, sunk: number}) => {looks: CardLook[], remark: string, key: false}}
 */
function figureByCard(lines, step, cards, { player, shading, sunk }) {
  const name = { ev: "EV", equity: "equity", realization: "equity realization" }[shading];
  const amounts = cards.map((card) =>
    new Analysis(lines.deal(step, card), player).totals()[shading] + (shading === "ev" ? sunk : 0));
  const [low, high] = extent([...amounts.filter(Number.isFinite), amounts.find(Number.isFinite) ?? NaN]);
  const looks = amounts.map((amount) => ({
    marks: [
      Number.isFinite(amount) && bar([1], [along(valueRamp, (amount - low) / (high - low || 1))]),
      html("small", {}, shading === "ev" ? shortEV(amount, step.spot.pot) : fixed(100 * amount, 0) + "%"),
    ],
    spoken: `${name} ${shading === "ev" ? evText(amount, step.spot.pot) : percent(amount)}`,
  }));
  return { looks, remark: `Under each is ${playerNames[player]}'s ${name}.`, key: false };
}

/**
 * @type {(lines: Lines, step: Step, go: Go, view: {player: number, shading: Shading,
 *   sunk: number}) => (HTMLElement | false)[]}
 */
export function cardChoice(lines, step, go, { player, shading, sunk }) {
  const [cards, street] = [deckAfter(step.spot, step.dealt), streetName(step.spot, step.dealt.length + 1)];
  const { looks, remark, key } = shading === "strategy"
    ? playByCard(lines, step, cards)
    : figureByCard(lines, step, cards, { player, shading, sunk });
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
    deckOf(`Cards for the ${street}`, cell), key];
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
