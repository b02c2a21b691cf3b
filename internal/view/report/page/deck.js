// The choice of the next card, with what each does to the play, the EV or the equity.

import { Analysis } from "./analysis.js";
import { cardFace, cardName, playerNames, rankCount, spokenCard } from "./cards.js";
import { extent } from "./chart.js";
import { html, roam } from "./dom.js";
import { evText, fixed, percent, shortEV } from "./format.js";
import { along, bar, legend, valueRamp } from "./palette.js";
import { deckAfter, streetName } from "./showdown.js";
import { choicesAt, potOf } from "./tree.js";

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

/** @type {(lines: Lines, step: Step, cards: number[]) => {looks: CardLook[], remark: string, key: HTMLElement}} */
function playByCard(lines, step, cards) {
  const choices = choicesAt(lines, lines.deal(step, cards[0]));
  const colours = choices.map((choice) => choice.colour);
  const byCard = cards.map((card) => new Analysis(lines.deal(step, card), 0));
  const mixes = byCard.map((analysis) => analysis.mix());
  const means = choices.map(({ name }, a) => `${name}: ${percent(meanOverCards(byCard, (i) => mixes[i][a]))}`);
  const looks = mixes.map((mix) => {
    return {
      marks: [bar(mix, colours)], spoken: choices.map(({ name }, a) => `${name} ${percent(mix[a])}`).join(", "),
    };
  });
  return {
    looks,
    remark: "Each bar is how OOP then acts, and the key has the mean over all cards. "
      + "EV and Equity, by the grid, show those instead.",
    key: legend(means, colours),
  };
}

/**
 * @type {(lines: Lines, step: Step, cards: number[], view: {player: number,
 *   shading: Exclude<Shading, "strategy">, sunk: number}) => {looks: CardLook[], remark: string, key: false}}
 */
function figureByCard(lines, step, cards, { player, shading, sunk }) {
  const name = { ev: "EV", equity: "equity", realization: "equity realization" }[shading];
  const byCard = cards.map((card) => new Analysis(lines.deal(step, card), player));
  const totals = byCard.map((analysis) => analysis.totals());
  const amounts = totals.map((figures) => figures[shading] + (shading === "ev" ? sunk : 0));
  const ev = meanOverCards(byCard, (i) => totals[i].ev);
  const equity = meanOverCards(byCard, (i) => totals[i].equity);
  const mean = {
    ev: `${evText(ev + sunk, step.spot.pot)} chips`,
    equity: percent(equity),
    realization: percent((ev + step.invested[player]) / (equity * potOf(step))),
  }[shading];
  const [low, high] = extent([...amounts.filter(Number.isFinite), amounts.find(Number.isFinite) ?? NaN]);
  const looks = amounts.map((amount) => ({
    marks: [
      Number.isFinite(amount) && bar([1], [along(valueRamp, (amount - low) / (high - low || 1))]),
      html("small", {}, shading === "ev" ? shortEV(amount, step.spot.pot) : fixed(100 * amount, 0) + "%"),
    ],
    spoken: `${name} ${shading === "ev" ? evText(amount, step.spot.pot) : percent(amount)}`,
  }));
  return { looks, remark: `Under each is ${playerNames[player]}'s ${name}. Over all cards it is ${mean}.`, key: false };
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
