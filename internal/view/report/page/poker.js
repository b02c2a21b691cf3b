// The view of a poker solution: it keeps the user's place, and draws the panels.

import { AggregateTable } from "./aggregate.js";
import { Analysis } from "./analysis.js";
import { cardFace, playerNames } from "./cards.js";
import { Classes } from "./classes.js";
import { cardChoice } from "./deck.js";
import { announce, byId, html, inputById, onShortcut, refill } from "./dom.js";
import { showEquityGraph } from "./equitygraph.js";
import { evScale } from "./evscale.js";
import { chips } from "./format.js";
import { Grid } from "./grid.js";
import { showCombinations, showSummary } from "./hands.js";
import { Lines } from "./line.js";
import { sizeColour } from "./palette.js";
import { streetName } from "./showdown.js";
import { choicesAt, plainNames, potOf, sizeName, stepColumns, stepTitle } from "./tree.js";
import { sunkAt } from "./payoffs.js";

/** @import {Library} from "./data.js" */
/** @import {Shading} from "./grid.js" */
/** @import {Step} from "./line.js" */
/** @import {Sweep} from "./sweep.js" */
/** @import {Choice} from "./tree.js" */
/**
 * What the panels show.
 * @typedef {object} Scene
 * @property {Analysis} analysis
 * @property {number[]} hands those of the analysis that the filters leave
 * @property {Choice[]} choices empty unless the player acts
 * @property {number} stack
 * @property {boolean} fromHere whether EVs ignore the chips already put in
 * @property {number} sunk what that adds to each
 */

/** @param {string} id of a group of radio buttons */
const radiosOf = (id) => [...byId(id).querySelectorAll("input")];

export class PokerView {
  /** The line that the user asked for. A stack that lacks it does not change it. @type {string[]} */
  wanted = [];
  /** @type {Step[]} */
  steps = [];
  /** @type {Scene?} */
  scene = null;
  /** The player whose range the user asked for, or -1 for whoever acts. */
  watched = -1;
  /** @type {Shading} */
  shading = "strategy";
  /** The decision that the deck shows under each card, if the user has chosen one. @type {string?} */
  laterDecision = null;
  listed = -1;
  moved = false;
  #board = "";

  /** The mixes that the user has painted over the grid, by hand. @type {Map<number, number[]>} */
  painted = new Map();

  /** @param {Library} library @param {Sweep} sweep @param {() => void} changed */
  constructor(library, sweep, changed) {
    this.sweep = sweep;
    this.changed = changed;
    this.classes = new Classes(changed);
    this.lines = this.open(library);
    this.table = new AggregateTable(sweep);
    this.grid = new Grid(byId("grid"), (cell) => {
      if (this.scene && cell !== this.listed) showCombinations(this.scene, (this.listed = cell));
    });
    /** @type {(id: string, use: (value: string) => void) => void} */
    const onInput = (id, use) => byId(id).addEventListener("input", (event) => {
      use(/** @type {HTMLInputElement} */ (event.target).value);
      changed();
    });
    onInput("whose", (value) => (this.watched = Number(value)));
    onInput("shading", (value) => (this.shading = /** @type {Shading} */ (value)));
    byId("scaled").addEventListener("input", changed);
    evScale.connect(changed);
    onShortcut((key) => this.press(key));
  }

  /** @param {Library} library @returns {Lines} */
  open(library) {
    // A row that was chosen on one board may leave no hand on another.
    const board = String(library.index.spot?.board);
    if (board !== this.#board) this.classes.clear();
    this.#board = board;
    return (this.lines = new Lines(library, (key, own) => this.sweep.actionsAt(key, own)));
  }

  /** What a link to the page keeps of the view. */
  get place() {
    return this.wanted.join(":");
  }

  set place(line) {
    this.wanted = line ? line.split(":") : [];
  }

  /** @param {string[]} path */
  go = (path) => {
    [this.wanted, this.watched, this.moved] = [path, -1, true];
    this.changed();
  };

  /** @param {string} key */
  press(key) {
    const step = byId("poker").checkVisibility() ? this.steps.at(-1) : undefined;
    const action = /^[1-9]$/.test(key) && step?.node?.actions[Number(key) - 1];
    if (step && action) this.go([...step.path, action.size]);
    else if (step && key === "Backspace") this.go(step.path.slice(0, -1));
    else return false;
    return true;
  }

  /** Loads a solution, and returns the function that shows it. @param {number} solution */
  async prepare(solution) {
    const steps = await this.lines.follow(solution, this.wanted);
    return () => {
      this.steps = steps;
      const step = steps[steps.length - 1];
      const { stack, file, terms, draft } = this.sweep.solutions[solution];
      const hadFocus = document.activeElement?.closest(".tree, .interlude");
      this.showSpot(step, stack, terms);
      this.showTree(step);
      this.showInterlude(step, { file, draft }, this.showRange(step, stack));
      this.chart();
      this.table.show();
      if (hadFocus && (this.moved || document.activeElement === document.body)) this.focusStep();
      this.moved = false;
      announce(`Stack ${chips(stack)} chips. ${stepTitle(steps, steps.length - 1)}, pot ${chips(potOf(step))} chips.`);
    };
  }

  /** @param {Step} step @param {number} stack @param {string} terms */
  showSpot(step, stack, terms) {
    const board = html("span", { class: "board", role: "group", "aria-label": "Board" },
      ...[...step.spot.board, ...step.dealt].map(cardFace));
    refill(byId("spot"), [board,
      html("span", {}, `Pot ${chips(step.spot.pot)} chips · stack ${chips(stack)} chips${terms && ` · ${terms}`}`)]);
  }

  /** @param {Step} step */
  showTree(step) {
    const row = byId("steps");
    refill(row, stepColumns(this.lines, this.steps, this.go));
    if (this.steps.length > 1) row.scrollLeft = row.scrollWidth;
    byId("detour").hidden = step.path.join(":") === this.place;
    const wanted = this.wanted.map((label) => plainNames.get(label)?.toLowerCase() ?? label).join(" › ");
    byId("detour").textContent = `This is the nearest line here to ${wanted}, which will return in a solution that has it.`;
  }

  /**
   * Shows the deck at a deal, or says that the page ends here.
   * @param {Step} step
   * @param {{file: string, draft: number}} solution
   * @param {Scene} scene
   */
  showInterlude(step, { file, draft }, { analysis: { player } }) {
    const leftOut = step.event === "deal" ? !step.street : step.event === "decide" && !step.node;
    const panel = byId("interlude");
    panel.hidden = !leftOut && step.event !== "deal";
    if (panel.hidden) return refill(panel, []);
    if (!leftOut) {
      const rough = draft > 0 && step.dealt.length === 0
        && html("p", { class: "hint" }, "These are the draft's rough turns. The card that you choose is solved in full.");
      /** @param {string} decision */
      const choose = (decision) => {
        this.laterDecision = decision;
        this.changed();
      };
      const view = { player, shading: this.shading, decision: this.laterDecision, choose };
      return refill(panel, [...cardChoice(this.lines, step, this.go, view), rough]);
    }
    refill(panel, [
      html("h2", { id: "interlude-title" }, "The play from here on is left out of this page"),
      html("p", {}, draft > 0
        ? `This is a draft of the flop. To have a turn solved in full, open ${file} with metanash serve or metanash show.`
        : `There was no room for it, or it was not saved. To see it, run metanash report on ${file} with a larger --max-size, or metanash export.`),
    ]);
  }

  /** @param {Step} step @param {number} stack */
  showRange(step, stack) {
    const actor = step.event === "deal" ? 0 : (step.node ?? this.steps.at(-2)?.node)?.player ?? 0;
    const player = this.watched >= 0 ? this.watched : actor;
    for (const radio of radiosOf("whose")) radio.checked = Number(radio.value) === player;
    for (const radio of radiosOf("shading")) radio.checked = radio.value === this.shading;
    const both = [0, 1].map((p) => new Analysis(step, p));
    const [analysis, fromHere] = [both[player], evScale.isFromHere];
    const choices = step.node?.player === player ? choicesAt(this.lines, step) : [];
    const scene = {
      analysis, hands: this.classes.filter(analysis), choices, stack, fromHere,
      sunk: fromHere ? sunkAt(step, player) : 0,
    };
    this.scene = scene;
    this.showGrid(scene);
    showSummary(scene);
    showCombinations(scene, (this.listed = this.grid.marked));
    this.classes.show(scene);
    showEquityGraph(both);
    return scene;
  }

  /** @param {Scene} scene */
  showGrid(scene) {
    refill(byId("grid-key"),
      this.grid.show(scene, { shading: this.shading, scaled: inputById("scaled").checked, painted: this.painted }));
  }

  /** Charts the last decision of the first street, the only street that the index has. */
  chart() {
    const at = this.steps.findLastIndex((step) => step.node && step.dealt.length === 0);
    const step = this.steps[at];
    const before = this.steps.slice(0, at)
      .map((earlier, i) => sizeName(step.path[i], this.lines.sizes(earlier)).toLowerCase());
    const sizes = this.lines.sizes(step);
    this.sweep.chart({
      key: ["r", ...step.path].join(":"),
      title: `${playerNames[step.node?.player ?? 0]}${step.spot.deck.length > 0 ? ` on the ${streetName(step.spot, 0)}` : ""}${at > 0 ? ` after ${before.join(", ")}` : ", first to act"}`,
      actions: sizes,
      names: sizes.map((size) => sizeName(size, sizes)),
      colours: sizes.map((size) => sizeColour(size, sizes)),
    });
  }

  /** Puts the focus where the next choice is made. */
  focusStep() {
    const next = document.querySelector('.deck [tabindex="0"]')
      ?? document.querySelector(".step[aria-current] .heading");
    /** @type {HTMLElement?} */ (next)?.focus({ preventScroll: true });
  }
}
