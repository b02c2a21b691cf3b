// The betting tree as a row of steps.

import { Analysis } from "./analysis.js";
import { cardFace, playerNames } from "./cards.js";
import { button, html } from "./dom.js";
import { chips, percent } from "./format.js";
import { sizeColour, swatch } from "./palette.js";
import { streetName } from "./showdown.js";
import { investedAfter } from "./street.js";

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
export const sizeName = (size, sizes) =>
  plainNames.get(size) ?? `${sizes.includes("f") || sizes.includes("c") ? "Raise" : "Bet"} ${size}`;

/** @type {(lines: Lines, step: Step) => Choice[]} */
export function choicesAt(lines, step) {
  const { node, street } = step;
  if (!node || !street) return [];
  const sizes = lines.sizes(step);
  return node.actions.map((action) => {
    const added = investedAfter(node, action, street.start)[node.player] - node.invested[node.player];
    const named = plainNames.get(action.size);
    const verb = named ?? (node.invested[0] !== node.invested[1] ? "Raise to" : "Bet");
    const amount = added > 0 ? chips(action.total || added) : "";
    return {
      verb, amount, name: `${verb} ${amount}`.trim(), size: named ? "" : action.size,
      colour: sizeColour(action.size, sizes),
    };
  });
}

/** @param {Step} step */
export const potOf = (step) => step.invested[0] + step.invested[1];

/** @type {(steps: Step[], at: number) => string} */
export function stepTitle(steps, at) {
  const { spot, event, node, dealt } = steps[at];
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
    const heading = button({ class: "heading", "data-focus": `step ${at}`, title: "Go to this point" },
      () => go(step.path), stepTitle(steps, at), pot);
    const column = html("li", { class: "step", "aria-current": at === steps.length - 1 ? "step" : undefined }, heading);
    if (step.node) column.append(...actionButtons(lines, step, go));
    if (step.event === "deal" && step.taken !== undefined) {
      column.append(button({ class: "board", title: "Choose another card" },
        () => go(step.path), cardFace(step.taken)));
    }
    return column;
  });
}

/** @type {(lines: Lines, step: Step, go: Go) => HTMLElement[]} */
function actionButtons(lines, step, go) {
  const { node } = /** @type {Required<Step>} */ (step);
  const mix = new Analysis(step, node.player).mix();
  return choicesAt(lines, step).map(({ name, size, colour }, a) => {
    const attributes = {
      "aria-pressed": a === step.taken, "data-focus": `action ${step.path.length} ${a}`,
      "data-action": node.actions[a].name,
    };
    const take = () => go([...step.path, node.actions[a].size]);
    return button(attributes, take, swatch(colour), name, size && html("small", {}, ` (${size})`),
      html("span", { class: "share" }, " " + percent(mix[a])));
  });
}
