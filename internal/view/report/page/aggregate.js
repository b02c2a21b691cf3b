// One decision across a sweep, as a table. It has the figures of `metanash aggregate`.

import { button, byId, heading, html, refill, tableOf } from "./dom.js";
import { evScale, evText } from "./evscale.js";
import { chips, percent } from "./format.js";
import { swatch } from "./palette.js";

/** @import {Entry, Figures, Mix} from "./data.js" */
/** @import {Charted, Sweep} from "./sweep.js" */
/** @typedef {{solution: number, entry: Entry, mix: Mix, figures: Figures, mass: number}} TaskRow */

/**
 * Returns the share, each frequency, the EV, the equity and its realization.
 * @type {(rows: TaskRow[], actions: string[], total: number) => number[]}
 */
function meansOver(rows, actions, total) {
  const mass = rows.reduce((sum, row) => sum + row.mass, 0);
  /** @param {(row: TaskRow) => number} figure */
  const mean = (figure) => rows.reduce((sum, row) => sum + (row.mass / mass) * figure(row), 0);
  return [
    mass / total,
    ...actions.map((action) => mean(({ mix }) => mix.frequencies[mix.actions.indexOf(action)] ?? 0)),
    mean(({ figures }) => (figures.ev ?? NaN) + (evScale.isFromHere ? figures.invested : 0)),
    mean(({ figures }) => figures.equity ?? NaN),
    mean(({ figures }) => (figures.ev ?? NaN) + figures.invested)
      / mean(({ figures }) => (figures.equity ?? NaN) * figures.pot),
  ];
}

export class AggregateTable {
  /** The column that the rows are sorted by, or -1 for the sweep's own order. */
  column = -1;
  descending = false;
  /** What the table was last drawn for. @type {unknown[]} */
  drawn = [];

  /** @param {Sweep} sweep */
  constructor(sweep) {
    this.sweep = sweep;
  }

  show() {
    const { sweep } = this;
    const { charted } = sweep;
    byId("aggregate").hidden = !sweep.isSweep || !charted;
    if (!sweep.isSweep || !charted) {
      byId("textures").hidden = true;
      this.drawn = [];
      return;
    }
    const state = [sweep.solutions, charted, this.column, this.descending, evScale.bigBlind, evScale.isFromHere];
    if (state.some((part, i) => part !== this.drawn[i])) this.draw(charted);
    this.drawn = state;
    byId("tasks").querySelector("[aria-current]")?.removeAttribute("aria-current");
    byId("tasks").querySelector(`[data-solution="${sweep.current}"]`)?.setAttribute("aria-current", "true");
  }

  /** @param {Charted} charted */
  draw({ key, title, actions, names, colours }) {
    const { sweep } = this;
    const rows = sweep.solutions.flatMap((entry, solution) => {
      const mix = entry.mixes[key];
      return mix?.figures
        ? [{ solution, entry, mix, figures: mix.figures, mass: entry.weight * mix.figures.chance }]
        : [];
    });
    const total = rows.reduce((sum, row) => sum + row.mass, 0);
    /** @param {number[]} numbers */
    const cells = (numbers) =>
      numbers.map((x, i) => html("td", {}, i === actions.length + 1 ? evText(x, rows[0].figures.pot) : percent(x)));
    const titles = () =>
      [["Share"], ...names.map((name, a) => [swatch(colours[a]), name]), [`EV, ${evScale.unit}`], ["Equity"], ["EQR"]];
    const lacking = sweep.solutions.length - rows.length;
    refill(byId("aggregate-title"), [`${title} `,
      html("small", {}, `across the ${rows.some(({ entry }) => entry.draft) ? "drafts" : "sweep"}${lacking > 0 ? `; absent or rare in ${lacking} of its games` : ""}`)]);

    const tasks = rows.map((row) => ({ row, numbers: meansOver([row], actions, total) }));
    const sorted = this.column < 0 ? tasks : tasks.toSorted((a, b) => a.numbers[this.column] - b.numbers[this.column]);
    const body = (this.descending ? sorted.toReversed() : sorted).map(({ row: { solution, entry }, numbers }) => {
      const name = entry.label || `stack ${chips(entry.stack)}`;
      const stop = sweep.stops.indexOf(solution);
      const attributes = { class: "link", title: "Open this solution", "data-focus": name };
      const opener = stop < 0 ? name : button(attributes, () => {
        sweep.moveTo(stop);
        byId("range").scrollIntoView({ block: "nearest" });
      }, name);
      return html("tr", { "data-solution": solution }, html("th", { scope: "row" }, opener), ...cells(numbers));
    });
    const foot = rows.length > 0
      ? html("tr", {}, html("th", { scope: "row" }, "Weighted mean"), ...cells(meansOver(rows, actions, total)))
      : undefined;
    refill(byId("tasks"), [tableOf([[sweep.noun], ...titles()].map((parts, i) => this.sorter(i - 1, parts)), body, foot)]);

    const groups = textureGroups(rows).map(({ name, members }) =>
      html("tr", {}, html("th", { scope: "row" }, name), ...cells(meansOver(members, actions, total))));
    byId("textures").hidden = groups.length === 0;
    refill(byId("textures"), [tableOf([["Texture"], ...titles()].map((parts) => heading(...parts)), groups)]);
  }

  /** @param {number} column @param {(Node | string)[]} parts */
  sorter(column, parts) {
    const sort = () => {
      [this.column, this.descending] = [column, this.column === column ? !this.descending : column >= 0];
      this.show();
    };
    const order = this.column === column ? (this.descending ? "descending" : "ascending") : undefined;
    return html("th", { scope: "col", "aria-sort": order },
      button({ class: "link", "data-focus": `column ${column}`, title: "Sort by this" }, sort, ...parts));
  }
}

/** @param {TaskRow[]} rows */
function textureGroups(rows) {
  /** @type {Map<string, {place: number, members: TaskRow[]}>} */
  const groups = new Map();
  for (const row of rows) {
    row.entry.texture?.forEach(({ trait, group, order }, i) => {
      const name = `${trait}: ${group}`;
      if (!groups.has(name)) groups.set(name, { place: 100 * i + order, members: [] });
      groups.get(name)?.members.push(row);
    });
  }
  return [...groups].toSorted(([, a], [, b]) => a.place - b.place)
    .map(([name, { members }]) => ({ name: `${name} (${members.length})`, members }));
}
