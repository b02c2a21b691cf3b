// The figures beside the grid: the whole range, and one cell's combinations.

import { cardFace, cardName, cellName, cellOf, playerNames } from "./cards.js";
import { byId, copyButton, fact, heading, html, refill } from "./dom.js";
import { evScale, evText } from "./evscale.js";
import { brief, chips, percent } from "./format.js";
import { bar, legend, swatch } from "./palette.js";
import { rangeText } from "./rangetext.js";
import { streetName } from "./showdown.js";
import { sunkAt, worthAt } from "./payoffs.js";

/** @import {Scene} from "./poker.js" */

/** @param {Scene} scene */
export const coloursOf = ({ choices }) => choices.map((choice) => choice.colour);

/** @param {Scene} scene */
export function showSummary(scene) {
  const { analysis, choices, sunk, stack, hands } = scene;
  const { spot, step, player } = analysis;
  const { combos, mix, equity, ev, realization } = analysis.totals(hands);
  const holdings = () => hands.map((h) => ({ cards: spot.hands[player][h], weight: analysis.reach[h] }));
  const acts = choices.length > 0;
  const [name, other] = [playerNames[player], playerNames[1 - player]];
  const behind = stack + spot.pot / 2 - step.invested[player];
  const toCall = step.invested[1 - player] - step.invested[player];
  const called = { spot, invested: step.invested.with(player, step.invested[1 - player]) };
  const needed = (sunkAt(called, player) - sunkAt(step, player)) / worthAt(called, player);
  const odds = acts && toCall > 0 ? `; a call needs ${percent(needed)} equity` : "";
  const offPath = !analysis.arrives
    ? `${name} never plays this way. The grid shows the starting range${acts ? ", playing a best response" : ""}.`
    : analysis.mass === 0
      ? `${other} never plays this way, so equity and EV are undefined.`
      : analysis.chance < spot.rare
        && "This line is too rare for its play and its EVs to mean much. A solve with --tremble learns such lines too.";
  refill(byId("summary"), [
    html(
      "div", { class: "toolbar" },
      html("h2", {}, acts ? `${name} to act ` : `${name}'s range `,
        html("small", {}, `${chips(behind)} chips behind${odds}`)),
      copyButton("Copy this range", () => rangeText(holdings(), analysis.showdown.cards)),
    ),
    hands.length < analysis.hands.length
      && html("p", { class: "note" }, "Only the made hands and draws that are chosen below are shown."),
    step.node?.resolved
      && html("p", { class: "note" }, "This street has been solved by itself from the ranges that arrive, outside any proof."),
    offPath && html("p", { class: "note" }, offPath),
    acts && step.node?.locked && html("p", { class: "note" }, "Play is locked here, for some hands or all."),
    html(
      "dl", { class: "figures" },
      fact("Range", brief(combos), "combos"),
      fact("Equity", percent(equity)),
      fact("EV", evText(ev + sunk, spot.worth), evScale.unit),
      fact("Realization", percent(realization)),
      fact("Line reached", `${brief(100 * analysis.chance)}%`,
        step.dealt.length === 0 ? "of hands" : `on this ${streetName(analysis.spot, step.dealt.length)}`),
    ),
    acts && bar(mix, coloursOf(scene)),
    acts && legend(choices.map((choice, a) => `${choice.name}: ${percent(mix[a])}`), coloursOf(scene)),
  ]);
}

/** @param {Scene} scene @param {number} cell */
export function showCombinations(scene, cell) {
  const { analysis, choices, sunk } = scene;
  const { spot, player } = analysis;
  const cards = spot.hands[player];
  const hands = scene.hands.filter((h) => cellOf(cards[h]) === cell)
    .toSorted((a, b) => cards[a][0] - cards[b][0] || cards[a][1] - cards[b][1]);
  byId("combos-title").textContent = cellName(cell);
  if (hands.length === 0) {
    return refill(byId("combos"), [html("p", { class: "hint" }, `${playerNames[player]} has no such hand here.`)]);
  }

  /** @param {number} h */
  const row = (h) => html(
    "tr", { class: analysis.drawn[h] > 0 ? undefined : "absent", "data-hand": cards[h].map(cardName).join("") },
    html("th", { scope: "row" }, ...cards[h].map(cardFace)),
    html("td", {}, brief(analysis.reach[h])),
    html("td", {}, percent(analysis.equity[h])),
    choices.length === 0 && html("td", {}, evText(analysis.ev(h) + sunk, spot.worth)),
    ...choices.map(({ colour }, a) => {
      const probability = analysis.strategy[a][h];
      const figures = html("td", {}, html(probability >= 0.0005 ? "b" : "span", {}, percent(probability)),
        html("small", {}, evText(analysis.values[a][h] + sunk, spot.worth)));
      figures.style.background = `linear-gradient(to left, ${colour} ${100 * probability}%, transparent 0) bottom / calc(100% - 10px) 3px no-repeat`;
      return figures;
    }),
  );
  const names = choices.map(({ verb, amount, colour }) => heading(swatch(colour), verb, html("small", {}, amount)));
  const meaning = `Under each frequency is that action's EV in ${spot.stakes ? "prizes" : evScale.unit},
    ${scene.fromHere ? "counted from here" : spot.stakes ? "as the player's whole equity" : "net of all that the player has put in"}.`;
  refill(byId("combos"), [html(
    "table", {},
    choices.length > 0 && html("caption", { class: "hint" }, meaning),
    html("thead", {}, html("tr", {}, heading("Hand"), heading("Reach", html("small", {}, "combos")),
      heading("Equity"), choices.length === 0 && heading("EV"), ...names)),
    html("tbody", {}, ...hands.map(row)),
  )]);
}
