// The form in which a spot is built, with its tree and its memory kept up to date.

import { playerNames } from "../cards.js";
import { button, byId, heading, html, inputById, refill, tableOf } from "../dom.js";
import { fixed, significant } from "../format.js";
import { api, costText } from "./api.js";
import { isFlopForm, listFields, streets, streetsOf, sweepFields } from "./form.js";
import { RangePainter, showBoardPicker } from "./pickers.js";
import { connectSaved } from "./saved.js";
import { unsolved, unsolvedKey } from "./unsolved.js";

/** @import {Fields, Form, ServerState, Source} from "./api.js" */

const moreFields = [
  ["rake", "Rake, %"], ["rake-cap", "Rake cap"], ["tremble", "Tremble"], ["chip", "Chip"],
  ["add-allin", "Add all-in, %"], ["force-allin", "Force all-in, %"],
  ["allin-at", "All-in at, %"], ["merge", "Merge, %"],
  ["icm", "Prizes: 50,30,20"], ["table", "Stacks of OOP, IP and the others: 900,2100,7x1500"],
  ["bounties", "Bounties"], ["progressive", "Progressive, such as 50%"],
  ["remove-line", "Lines to remove, one on each line: r:x:b50%"],
  ["add-line", "Lines to add: r:b150%"], ["lock", "Locks: r:b50%=f:0.7,c:0.3"],
  ["rules", "Other rules, which its file had"],
];
const wideFields = [...listFields, "rules", "icm", "table"];

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

export class Builder {
  /** The form as it was before the user changed it. @type {Form} */
  original = { fields: {} };
  /** What the reader of a pasted config had to say. @type {string[]} */
  notes = [];
  element = /** @type {HTMLFormElement} */ (byId("builder"));
  #turn = 0;
  #fillings = 0;
  #timer = 0;

  /** @param {ServerState} state @param {(form: Form) => void} solve @param {(error: unknown) => void} fail */
  constructor({ examples, draft }, solve, fail) {
    this.layOutSizes();
    refill(byId("more-fields"), moreFields.map(([name, label]) => (wideFields.includes(name)
      ? html("label", { class: "wide" }, label, html("textarea", { name, rows: 1, spellcheck: false }))
      : html("label", {}, label, html("input", { type: "text", name })))));
    refill(byId("examples"), examples.map((builtin) => button({ "data-example": builtin },
      () => void this.fillFrom({ builtin }).catch(fail), builtin)));
    this.painters = ["oop", "ip"].map((name, player) => new RangePainter(
      byId(`paint-${player}`), `${playerNames[player]}'s range`,
      () => Math.min(Math.max(inputById("weight").valueAsNumber || 100, 1), 100) / 100,
      (text) => this.set(name, text),
    ));
    this.element.addEventListener("input", (event) => {
      const { id, name, value } = /** @type {HTMLInputElement} */ (event.target);
      if (id === "config") {
        if (value.trim()) this.fillFrom({ config: value }).catch((error) => this.say(messageOf(error)));
        return;
      }
      if (!name) return;
      if (name === "oop" || name === "ip") void this.readRange(name === "oop" ? 0 : 1);
      if (name === "board") void this.readRanges();
      this.edited();
    });
    this.connectShortcuts(fail);
    byId("undo").addEventListener("click", () => {
      unsolved.write(this.original, null);
      this.restore().catch(fail);
    });
    window.addEventListener("storage", ({ key }) => {
      if (!this.element.hidden && key === unsolvedKey(this.original)) this.restore().catch(fail);
    });
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      const isDraft = this.isFlop && event.submitter?.id !== "solve-exactly";
      solve({ ...this.form, draft: isDraft ? draft : 0 });
    });
  }

  /** Connects what fills several fields at once. @param {(error: unknown) => void} fail */
  connectShortcuts(fail) {
    ["oop", "ip"].forEach((field, player) => connectSaved(`saved-range-${player}`, {
      load: async (range) => this.change({ [field]: (await this.fetch({ range })).range }),
      keep: (name) => api.keep({ name, range: this.fields[field] }),
      fail,
    }));
    connectSaved("saved-tree", {
      load: async (tree) => this.change(await this.fetch({ tree })),
      keep: (name) => api.keep({ name, fields: this.fields }),
      fail,
    });
    byId("copy-to-ip").addEventListener("click", () => this.copySizes((name) => name.replace(".ip", ".oop")));
    byId("copy-to-later").addEventListener("click", () =>
      this.copySizes((name) => name.replace(/(?<=^(bets|raises|max-raises) )\w+/, streetsOf(this.fields)[0])));
  }

  /** @param {Source} source */
  async fetch(source) {
    byId("plan").setAttribute("aria-busy", "true");
    try {
      return (await api.fields(source)).fields;
    } catch (error) {
      this.changed();
      throw error;
    }
  }

  /** Gives each field the text of another. @param {(name: string) => string} sourceOf */
  copySizes(sourceOf) {
    const { fields } = this;
    void this.change(Object.fromEntries(Object.keys(fields).map((name) => [name, fields[sourceOf(name)]])));
  }

  /** Changes some fields, and leaves the others. @param {Fields} changes */
  async change(changes) {
    for (const input of this.inputs) input.value = changes[input.name] ?? input.value;
    this.edited();
    await this.readRanges();
  }

  layOutSizes() {
    const kinds = [
      ["bets", "oop", "OOP bets"], ["bets", "ip", "IP bets"], ["raises", "oop", "OOP raises"],
      ["raises", "ip", "IP raises"], ["donk", "", "Donks"], ["max-raises", "", "Most raises"],
    ];
    /** What a blank field means. @type {Record<string, string>} */
    const blanks = { bets: "none", raises: "none", donk: "as bets", "max-raises": "no limit" };
    const rows = kinds.map(([flag, side, label]) =>
      html("tr", {}, html("th", { scope: "row" }, label), ...streets.map((street) => html(
      "td", { "data-street": street },
      html("input", { type: "text", name: `${flag} ${street}${side && "."}${side}`,
        "aria-label": `${label} on the ${street}`, placeholder: blanks[flag], spellcheck: false }),
    ))));
    refill(byId("sizes"), [tableOf([heading(),
      ...streets.map((street) => html("th", { scope: "col", "data-street": street }, street))], rows)]);
  }

  get inputs() {
    return /** @type {HTMLInputElement[]} */ ([...this.element.querySelectorAll("[name]")]);
  }

  /** @returns {Fields} */
  get fields() {
    return Object.fromEntries(this.inputs.map(({ name, value }) => [name, value.trim()]));
  }

  get isFlop() {
    return isFlopForm(this.fields);
  }

  /** @returns {Form} */
  get form() {
    return { ...this.original, fields: this.fields };
  }

  /**
   * Shows a form, with any changes to it that have not been solved.
   * @param {Form} form
   * @param {string} name of the study that it edits, or ""
   */
  async open(form, name) {
    this.original = form;
    byId("editing").textContent = name ? `${form.line ? `From ${form.line} in` : "Editing"} ${name}` : "A new spot";
    byId("undo").textContent = name ? "Undo the changes" : "Clear the form";
    await this.restore();
  }

  async restore() {
    this.#fillings++;
    this.notes = [];
    inputById("config").value = "";
    await this.put(unsolved.read(this.original) ?? this.original.fields);
  }

  /** @param {Source} source */
  async fillFrom(source) {
    const filling = ++this.#fillings;
    this.#turn++;
    byId("plan").setAttribute("aria-busy", "true");
    const { fields, notes } = await api.fields(source);
    if (filling !== this.#fillings) return;
    this.notes = notes ?? [];
    if (!source.config) inputById("config").value = "";
    // Many a config has only the betting, and goes with the cards that are in the form.
    for (const name of ["board", "oop", "ip", "pot", "stack"]) fields[name] ||= this.fields[name];
    unsolved.write(this.original, fields);
    await this.put(fields);
  }

  /** @param {Fields} fields */
  async put(fields) {
    for (const input of this.inputs) input.value = fields[input.name] ?? "";
    // Nothing that shapes the game starts out folded away, but for the thresholds that a new spot always has.
    const isUsual = (/** @type {string} */ name) => !this.original.from && fields[name] === this.original.fields[name];
    byId("more").toggleAttribute("open", moreFields.some(([name]) => fields[name] && !isUsual(name)));
    byId("family").toggleAttribute("open", sweepFields.some((name) => fields[name]));
    this.element.querySelector("label:has([name=rules])")?.toggleAttribute("hidden", !fields.rules);
    this.changed();
    await this.readRanges();
  }

  async readRanges() {
    await Promise.all([0, 1].map((player) => this.readRange(player)));
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    for (const input of this.inputs) if (input.name === name) input.value = value;
    this.edited();
  }

  edited() {
    unsolved.write(this.original, this.fields);
    this.changed();
  }

  /** A range that cannot be read leaves the grid as it is; the plan says what is wrong. @param {number} player */
  async readRange(player) {
    const name = player === 0 ? "oop" : "ip";
    const text = this.fields[name];
    const holdings = text ? await api.range(text, this.fields.board).catch(() => null) : [];
    if (holdings && text === this.fields[name]) this.painters[player].set(holdings);
    this.countCombos();
  }

  countCombos() {
    this.painters.forEach(({ combos }, player) =>
      (byId(`combos-${player}`).textContent = `${significant(combos, 4)} combos`));
  }

  changed() {
    const { fields } = this;
    const played = streetsOf(fields);
    showBoardPicker(byId("board-picker"), fields.board, (board) => void this.change({ board }));
    for (const cell of /** @type {NodeListOf<HTMLElement>} */ (this.element.querySelectorAll("[data-street]"))) {
      cell.hidden = !played.includes(cell.dataset.street ?? "");
    }
    for (const input of this.inputs) input.hidden = input.name === `donk ${played[0]}`;
    for (const area of byId("more-fields").querySelectorAll("textarea")) {
      area.rows = Math.min(area.value.split("\n").length, 8);
    }
    const isSweep = sweepFields.some((name) => fields[name]);
    byId("solve").textContent = (this.isFlop ? "Draft" : "Solve") + (isSweep ? " all" : "");
    byId("solve-exactly").hidden = !this.isFlop;
    const inUse = moreFields.filter(([name]) => fields[name]).length;
    byId("more-count").textContent = inUse > 0 ? `${inUse} in use` : "";
    byId("undo").hidden = this.inputs.every(({ name }) => fields[name] === (this.original.fields[name] ?? ""));
    this.countCombos();
    byId("plan").setAttribute("aria-busy", "true");
    clearTimeout(this.#timer);
    const turn = ++this.#turn;
    this.#timer = setTimeout(() => void this.plan(turn), 120);
  }

  /** @param {number} turn */
  async plan(turn) {
    const { fields } = this;
    const missing = Object.entries({ oop: "OOP's range", ip: "IP's range", board: "a board", pot: "a pot" })
      .filter(([name]) => !fields[name] && !(name === "board" && fields.boards) && !(name === "stack" && fields.table)).map(([, words]) => words);
    const plan = missing.length > 0
      ? `The spot needs ${new Intl.ListFormat("en-GB").format(missing)}.`
      : await api.plan(this.form).catch(messageOf);
    if (turn !== this.#turn) return;
    if (typeof plan === "string") return this.say(plan);
    const { draft } = plan;
    const costs = draft ? `. A draft takes ${costText(draft)}, and the exact solve ${costText(plan)}.` : `, ${costText(plan)}`;
    const games = plan.games > 0 ? `${fixed(plan.games, 0)} games. The largest has ` : "";
    this.say(`${games}${plan.hands.join(" and ")} hands, ${fixed(plan.decisions, 0)} decisions${costs}`);
    const refusal = draft?.refusal || (plan.refusal && (draft ? `The exact solve: ${plan.refusal}` : plan.refusal));
    const notes = [refusal, ...this.notes, ...(plan.notes ?? [])].filter(Boolean);
    Object.assign(byId("plan-notes"), { hidden: notes.length === 0, textContent: notes.join("\n") });
    byId("plan-tree").textContent = plan.tree;
    byId("plan-command").textContent = (draft ?? plan).command;
    byId("solve").setAttribute("aria-disabled", String((draft ?? plan).refusal !== ""));
    byId("solve-exactly").setAttribute("aria-disabled", String(plan.refusal !== ""));
  }

  /** Shows text in place of a plan. @param {string} text */
  say(text) {
    byId("plan-summary").textContent = text;
    byId("plan-tree").textContent = byId("plan-command").textContent = "";
    byId("plan-notes").hidden = true;
    for (const id of ["solve", "solve-exactly"]) byId(id).setAttribute("aria-disabled", "true");
    byId("plan").setAttribute("aria-busy", "false");
  }
}
