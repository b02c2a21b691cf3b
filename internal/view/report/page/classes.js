// The range by made hands and by draws. Choosing rows narrows all the other panels to them.

import { madeHand, madeHandNames } from "./cards.js";
import { button, byId, heading, html, refill, tableOf } from "./dom.js";
import { drawNames, drawOf } from "./draws.js";
import { evText } from "./evscale.js";
import { percent } from "./format.js";
import { coloursOf } from "./hands.js";
import { bar } from "./palette.js";

/** @import {Analysis} from "./analysis.js" */
/** @import {Scene} from "./poker.js" */
/**
 * @typedef {{id: string, title: string, names: string[], groupOf: (analysis: Analysis, h: number) =>
 *   number, chosen: Set<number>}} Sorting
 */

export class Classes {
  /** @type {Sorting[]} */
  sortings = [
    {
      id: "classes", title: "Made hand", names: madeHandNames, chosen: new Set(),
      groupOf: ({ spot, showdown, player }, h) =>
        madeHand(spot, showdown.cards, spot.hands[player][h], showdown.strengths[player][h]),
    },
    {
      id: "draws", title: "Draw", names: drawNames, chosen: new Set(),
      groupOf: ({ spot, showdown, player }, h) => drawOf(showdown.cards, spot.hands[player][h]),
    },
  ];

  /** @param {() => void} changed */
  constructor(changed) {
    this.changed = changed;
  }

  /** Shows every hand again. */
  clear() {
    for (const { chosen } of this.sortings) chosen.clear();
  }

  /** Nothing is drawn to on the river. @param {Analysis} analysis */
  inForce(analysis) {
    return this.sortings.slice(0, analysis.showdown.cards.length < 5 ? 2 : 1);
  }

  /** Returns the hands that are in a chosen row of each table that has one. @param {Analysis} analysis */
  filter(analysis) {
    const narrowing = this.inForce(analysis).filter(({ chosen }) => chosen.size > 0);
    return analysis.hands.filter((h) => narrowing.every(({ chosen, groupOf }) => chosen.has(groupOf(analysis, h))));
  }

  /** @param {Scene} scene */
  show(scene) {
    for (const sorting of this.sortings) {
      const panel = byId(sorting.id);
      panel.hidden = !this.inForce(scene.analysis).includes(sorting);
      refill(panel, [!panel.hidden && this.table(scene, sorting)]);
    }
  }

  /** @param {Scene} scene @param {Sorting} sorting */
  table(scene, { title, names, groupOf, chosen }) {
    const { analysis, choices, sunk } = scene;
    const acts = choices.length > 0;
    const rows = analysis.groups(names.length, (h) => groupOf(analysis, h)).map((hands, group) => {
      const { share, mix, equity, ev, realization } = analysis.totals(hands);
      const spoken = choices.map(({ name }, a) => `${name}: ${percent(mix[a])}`).join(", ");
      const toggle = () => {
        if (!chosen.delete(group)) chosen.add(group);
        this.changed();
      };
      return (share > 0 || chosen.has(group)) && html(
        "tr", {},
        html("th", { scope: "row" }, button({ class: "link", "aria-pressed": chosen.has(group),
          "data-focus": names[group], title: "Show only these hands" }, toggle, names[group])),
        ...[percent(share), percent(equity), evText(ev + sunk, analysis.spot.worth), percent(realization)]
          .map((text) => html("td", {}, text)),
        acts && html("td", { class: "meter", title: spoken, "aria-label": spoken }, bar(mix, coloursOf(scene))),
      );
    });
    return tableOf([title, "Of range", "Equity", "EV", "EQR", ...(acts ? ["Strategy"] : [])]
      .map((name) => heading(name)), rows);
  }
}
