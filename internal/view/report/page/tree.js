// The betting tree as a row of steps, and the choice of the next card.

import { Analysis } from "./analysis.js";
import { cardFace, cardName, playerNames, rankCount, spokenCard } from "./cards.js";
import { button, html, roam } from "./dom.js";
import { chips, percent } from "./format.js";
import { bar, legend, sizeColour, swatch } from "./palette.js";
import { deckAfter, streetName } from "./showdown.js";
import { investedAfter } from "./street.js";

/** @import {Spot} from "./data.js" */
/** @import {Lines, Step} from "./line.js" */
/**
 * An action as it is shown.
 * @typedef {object} Choice
 * @property {string} verb
 * @property {string} amount in chips, if it costs any
 * @property {string} name the two together
 * @property {string} size as a bet was asked for, if that tells more
 * @property {string} colour
 */
/** @typedef {(path: string[]) => void} Go */

export const plainNames = new Map([["x", "Check"], ["f", "Fold"], ["c", "Call"], ["a", "All-in"]]);

/** Names an action by its size, which holds at every stack. @type {(size: string, sizes: string[]) => string} */
export const sizeName = (size, sizes) => plainNames.get(size) ?? `${sizes.includes("f") ? "Raise" : "Bet"} ${size}`;

/** @type {(lines: Lines, step: Step) => Choice[]} */
export function choicesAt(lines, step) {
  const { node, street } = step;
  if (!node || !street) return [];
  const sizes = lines.sizes(step);
  return node.actions.map((action) => {
    const added = investedAfter(node, action, street.start)[node.player] - node.invested[node.player];
    const named = plainNames.get(action.size);
    const verb = named ?? (sizes.includes("f") ? "Raise to" : "Bet");
    const amount = added > 0 ? chips(action.total || added) : "";
    return { verb, amount, name: `${verb} ${amount}`.trim(), size: named ? "" : action.size, colour: sizeColour(action.size, sizes) };
  });
}

/** @param {Step} step */
export const potOf = (step) => step.invested[0] + step.invested[1];

/** @type {(spot: Spot, steps: Step[], at: number) => string} */
export function stepTitle(spot, steps, at) {
  const { event, node, dealt } = steps[at];
  if (event === "deal") return streetName(spot, dealt.length + 1) === "turn" ? "Turn" : "River";
  if (event === "showdown") return "Showdown";
  if (event === "fold") return `${playerNames[steps[at - 1].node?.player ?? 0]} folds`;
  return node ? playerNames[node.player] : "Left out";
}

/**
 * Returns a column for each step of the line.
 * @type {(lines: Lines, steps: Step[], go: Go) => HTMLElement[]}
 */
export function stepColumns(lines, steps, go) {
  return steps.map((step, at) => {
    const pot = html("small", {}, `pot ${chips(potOf(step))} chips`);
    const heading = button({ class: "heading", "data-focus": `step ${at}`, title: "Go to this point" }, () => go(step.path), stepTitle(lines.spot, steps, at), pot);
    const column = html("li", { class: "step", "aria-current": at === steps.length - 1 ? "step" : undefined }, heading);
    if (step.node) column.append(...actionButtons(lines, step, go));
    if (step.event === "deal" && step.taken !== undefined) {
      column.append(button({ class: "board", title: "Choose another card" }, () => go(step.path), cardFace(step.taken)));
    }
    return column;
  });
}

/** @type {(lines: Lines, step: Step, go: Go) => HTMLElement[]} */
function actionButtons(lines, step, go) {
  const { node } = /** @type {Required<Step>} */ (step);
  const mix = new Analysis(lines.spot, step, node.player).mix();
  return choicesAt(lines, step).map(({ name, size, colour }, a) => {
    const attributes = { "aria-pressed": a === step.taken, "data-focus": `action ${step.path.length} ${a}`, "data-action": node.actions[a].name };
    const take = () => go([...step.path, node.actions[a].size]);
    return button(attributes, take, swatch(colour), name, size && html("small", {}, ` (${size})`), html("span", { class: "share" }, " " + percent(mix[a])));
  });
}

/**
 * Returns the deck, each card with the mix that opens the street after it.
 * @type {(lines: Lines, step: Step, go: Go) => HTMLElement[]}
 */
export function cardChoice(lines, step, go) {
  const { spot } = lines;
  const [cards, street] = [deckAfter(spot, step.dealt), streetName(spot, step.dealt.length + 1)];
  const choices = choicesAt(lines, lines.deal(step, cards[0]));
  const colours = choices.map((choice) => choice.colour);
  /** @param {number} card */
  const cell = (card) => {
    const attributes = { role: "gridcell", tabindex: card === cards.at(-1) ? 0 : -1, "data-focus": cardName(card) };
    if (!cards.includes(card)) return html("div", { ...attributes, "aria-disabled": true }, cardFace(card), bar([], []));
    const mix = new Analysis(spot, lines.deal(step, card), 0).mix();
    const label = `${spokenCard(card)}: ${choices.map(({ name }, a) => `${name} ${percent(mix[a])}`).join(", ")}`;
    const element = html("div", { ...attributes, title: label, "aria-label": label }, cardFace(card), bar(mix, colours));
    element.addEventListener("click", () => go([...step.path, cardName(card)]));
    return element;
  };
  /** @param {number} suit */
  const row = (suit) => html("div", { role: "row" }, ...Array.from({ length: rankCount }, (_, i) => cell(4 * (rankCount - 1 - i) + suit)));
  const deck = html("div", { class: "deck", role: "grid", "aria-label": `Cards for the ${street}` }, ...[0, 1, 2, 3].map(row));
  roam(deck, rankCount);
  return [
    html("h2", { id: "interlude-title" }, `Choose a ${street} card `, html("small", {}, "Each bar is how OOP then acts.")),
    deck,
    legend(choices.map((choice) => choice.name), colours),
  ];
}
