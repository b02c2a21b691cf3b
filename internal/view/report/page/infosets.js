// The view of a general game: its information sets, a page at a time.

import { parseJSON, partLoader } from "./data.js";
import { announce, button, byId, html, inputById, refill } from "./dom.js";
import { fixed, rarePercent, significant } from "./format.js";
import { bar, categoryColours, neutralColour, swatch } from "./palette.js";

/** @import {InfoSet, Library, Table} from "./data.js" */
/** @import {Sweep} from "./sweep.js" */

const setsPerPage = 100;

/** @param {InfoSet} set */
const keyOf = (set) => `${set.player}:${set.label}`;

export class InfoSetView {
  /** @type {(solution: number, line: string) => Promise<Table>} */
  loadTable = () => Promise.reject(new Error("nothing is open"));
  page = 0;
  pages = 1;
  /** The key of the set to chart; it lasts from game to game. */
  selected = "";
  /** The names of all the game's actions. @type {string[]} */
  vocabulary = [];

  /** @param {Sweep} sweep @param {() => void} changed */
  constructor(sweep, changed) {
    this.sweep = sweep;
    this.changed = changed;
    for (const id of ["find", "player", "order", "reached"]) byId(id).addEventListener("input", () => this.turnTo(0));
    byId("previous").addEventListener("click", () => this.turnTo(this.page - 1));
    byId("next").addEventListener("click", () => this.turnTo(this.page + 1));
  }

  /** @param {Library} library */
  open(library) {
    this.loadTable = partLoader(library, parseJSON);
  }

  /** What a link to the page keeps of the view. */
  get place() {
    return this.selected;
  }

  set place(key) {
    this.selected = key;
  }

  /** @param {number} page */
  turnTo(page) {
    if (page < 0 || page >= this.pages) return;
    this.page = page;
    this.changed();
  }

  /** Loads a solution, and returns the function that shows it. @param {number} solution */
  async prepare(solution) {
    const table = await this.loadTable(solution, "");
    return () => this.show(table);
  }

  /** @param {Table} table */
  show({ names, sets }) {
    names.forEach((name, player) => (byId("player").children[player + 1].textContent = name));
    const matches = this.filter(sets);
    this.pages = Math.max(Math.ceil(matches.length / setsPerPage), 1);
    this.page = Math.min(this.page, this.pages - 1);
    const first = this.page * setsPerPage;
    const shown = matches.slice(first, first + setsPerPage);

    const charted = sets.find((set) => keyOf(set) === this.selected) ?? sets[0];
    this.vocabulary = [...new Set(sets.flatMap((set) => set.actions))];
    this.chart(charted, names);
    const headings = html(
      "tr", {},
      ...["Player", "Information set"].map((name) => html("th", { scope: "col", class: "text" }, name)),
      html("th", { scope: "col" }, "Reach", html("small", {}, "% of plays")),
      html("th", { scope: "col", class: "text action" }, "Action"),
      html("th", { scope: "col" }, "Probability"),
      html("td", { class: "meter" }),
      html("th", { scope: "col" }, "EV", html("small", {}, "own payoff units")),
    );
    const groups = shown.map((set) => this.rows(set, names[set.player], set === charted));
    refill(byId("sets"), [html("table", { class: "sets" }, html("thead", {}, headings), ...groups)]);

    const count = shown.length === 0
      ? "No information set matches"
      : `${fixed(first + 1, 0)} to ${fixed(first + shown.length, 0)} of ${fixed(matches.length, 0)} information sets`;
    byId("shown").textContent = count;
    announce(count);
    byId("previous").setAttribute("aria-disabled", String(this.page === 0));
    byId("next").setAttribute("aria-disabled", String(this.page === this.pages - 1));
    byId("previous").hidden = byId("next").hidden = this.pages === 1;
  }

  /** @param {InfoSet[]} sets */
  filter(sets) {
    const wanted = inputById("find").value.toLowerCase();
    const player = inputById("player").value;
    const onlyReached = inputById("reached").checked;
    const matches = sets.filter(
      (set) =>
        (player === "" || set.player === Number(player)) &&
        (!onlyReached || set.reach > 0) &&
        [set.label, ...set.actions].some((text) => text.toLowerCase().includes(wanted)),
    );
    return inputById("order").value === "reach" ? matches.toSorted((a, b) => b.reach - a.reach) : matches;
  }

  /** @param {InfoSet | undefined} set @param {string[]} names */
  chart(set, names) {
    if (!set || !this.sweep.isSweep) return this.sweep.chart(null);
    const few = set.actions.length <= categoryColours.length;
    const actions = few ? this.sweep.actionsAt(keyOf(set), set.actions) : this.sweep.playedAt(keyOf(set));
    const colours = this.colours(actions);
    this.sweep.chart({ key: keyOf(set), title: `${names[set.player]} at ${set.label}`,
      actions, names: actions, colours });
  }

  /** Gives a name the same colour everywhere, if there are enough to go round. @param {string[]} actions */
  colours(actions) {
    const names = this.vocabulary.length <= categoryColours.length
      ? [...new Set([...this.vocabulary, ...actions])]
      : actions;
    return actions.map((action, a) =>
      categoryColours[(names === actions ? a : names.indexOf(action)) % categoryColours.length]);
  }

  /** @type {(set: InfoSet, player: string, isCharted: boolean) => HTMLElement} */
  rows(set, player, isCharted) {
    const select = () => {
      this.selected = keyOf(set);
      this.changed();
    };
    const label = this.sweep.isSweep
      ? button({ "aria-pressed": isCharted, "data-focus": keyOf(set), title: "Chart this set across the games" },
        select, set.label)
      : set.label;
    const rowspan = set.actions.length;
    const shared = [
      html("td", { rowspan, class: "text" }, player),
      html("th", { rowspan, class: "text", scope: "rowgroup" }, label),
      html("td", { rowspan }, rarePercent(set.reach)),
    ];
    const known = (isCharted && this.sweep.charted?.actions) || set.actions;
    const colours = this.colours(known);
    const group = html("tbody");
    set.actions.forEach((action, a) => {
      const colour = colours[known === set.actions ? a : known.indexOf(action)] ?? neutralColour;
      const share = set.frequencies[a];
      group.append(html(
        "tr", {},
        ...(a === 0 ? shared : []),
        html("td", { class: "text action" }, swatch(colour), action),
        html("td", {}, fixed(100 * share, 2) + "%"),
        html("td", { class: "meter" }, bar([share, 1 - share], [colour, "var(--well)"])),
        html("td", {}, significant(set.ev?.[a] ?? NaN, 6)),
      ));
    });
    return group;
  }
}
