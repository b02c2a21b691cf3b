// The tools above a solution: its commands, the sliders, the brush, and the solution before a lock.

import { button, byId, inputById, refill } from "../dom.js";
import { plainNames } from "../tree.js";
import { api, costText } from "./api.js";
import { Comparison } from "./compare.js";
import { streetsOf } from "./form.js";
import { LiveSliders } from "./live.js";
import { LockBrush } from "./locks.js";
import { ReviewPanel } from "./review.js";
import { showSimplified } from "./simplify.js";
import { worthOf } from "../sweep.js";

/** @import {Viewer} from "../viewer.js" */
/** @import {Form, Play, Review, Study} from "./api.js" */

/** @param {string} word */
const shellWord = (word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

export class Tools {
  /** The form that solves what is on the screen again, starting from it. @type {Form?} */
  form = null;
  /** @type {LockBrush | undefined} */
  brush;
  comparison = new Comparison();

  /**
   * @param {Viewer} viewer
   * @param {{solveLocked: (form: Form) => void, solvePreview: (form: Form, place: () => string) => Promise<boolean>,
   *   visit: (review: Review, play: Play) => void, fail: (error: unknown) => void}} app
   */
  constructor(viewer, app) {
    this.viewer = viewer;
    this.app = app;
    this.sliders = new LiveSliders(viewer,
      (fields, place) => app.solvePreview({ ...this.form, fields }, place), app.fail);
    this.reviewPanel = new ReviewPanel(app.visit);
    byId("simplify-open").addEventListener("click", () => this.offerSimplify(byId("simplify").hidden));
  }

  /** @param {boolean} isOffered */
  offerSimplify(isOffered) {
    byId("simplify").hidden = !isOffered;
    byId("simplify-open").setAttribute("aria-expanded", String(isOffered));
  }

  /** The line on the screen up to its last card, or "" if none has been dealt. */
  get streetLine() {
    const steps = this.viewer.poker?.steps ?? [];
    return steps.find((step) => step.dealt.length > 0 && step.dealt.length === steps.at(-1)?.dealt.length)?.line ?? "";
  }

  /** Goes to the typed line, or offers the nearest that the tree has. @param {string} id of the study */
  async goToTyped(id) {
    const { line, isExact } = await api.locate(id, this.viewer.sweep.current, inputById("typed-line").value.trim() || "r");
    const path = line.split(":").slice(1);
    const go = () => this.viewer.poker?.go(path);
    if (isExact) return go();
    const spoken = path.map((step) => plainNames.get(step)?.toLowerCase() ?? step).join(" › ");
    refill(byId("offer"), ["The tree lacks that size. ", button({ class: "link" }, go, `Go to ${spoken}`)]);
  }

  /** @param {string[]} locks */
  solveLocked(locks) {
    if (!this.form) return;
    const { fields } = this.form;
    const lock = [fields.lock, ...locks].filter(Boolean).join("\n");
    this.app.solveLocked({ ...this.form, fields: { ...fields, lock }, isCompared: true });
  }

  /** Brings the tools up to date with what the viewer has drawn. @param {Study} study */
  async show(study) {
    const { viewer } = this;
    const poker = viewer.view === viewer.poker ? viewer.poker : undefined;
    const solution = viewer.sweep.current;
    for (const id of ["edit", "lock", "simplify-open"]) byId(id).hidden = !poker;
    const { draft } = viewer.sweep.solutions[solution];
    byId("from-line").hidden = !poker || !this.streetLine;
    byId("simplify-exact").parentElement?.toggleAttribute("hidden", !draft);
    byId("offer").replaceChildren();
    showSimplified(study.simplified, worthOf(viewer.sweep.solutions[solution]));
    this.reviewPanel.show(study, poker?.steps.at(-1)?.line ?? "");
    byId("exact").hidden = !draft;
    byId("save").hidden = !study.form;
    this.showCommands(study, poker?.steps.findLast((step) => step.node || step.event === "deal")?.line);
    if (!poker) {
      this.form = null;
      return this.sliders.open(null);
    }
    this.brush ??= new LockBrush(poker, (locks) => this.solveLocked(locks));
    if (this.form?.from !== study.id || this.form.fromSolution !== solution) {
      this.form = null;
      this.brush.stop();
      this.offerSimplify(false);
      const fields = study.form?.fields ?? (await api.fields({ study: study.id, solution })).fields;
      const { from = "", fromSolution = 0, isCompared = false } = study.form ?? {};
      const earlier = isCompared ? await this.libraryIfOpen(from) : null;
      if (viewer.extras.study !== study.id || viewer.sweep.current !== solution) return;
      this.form = { fields, draft, from: study.id, fromSolution: solution };
      if (draft) await this.showExactCost(this.form);
      this.comparison.open(earlier, fromSolution);
    }
    this.brush.follow();
    if (!this.form) return; // another solution has been opened meanwhile
    this.sliders.open(streetsOf(this.form.fields).length === 1 ? this.form.fields : null);
    await this.comparison.show(poker);
  }

  /** @param {Form} form */
  async showExactCost(form) {
    const plan = await api.plan(form);
    if (form === this.form) byId("exact-cost").textContent = plan.refusal || costText(plan);
  }

  /** @param {string} id */
  async libraryIfOpen(id) {
    return (await api.studies()).some((study) => study.id === id) ? api.library(id) : null;
  }

  /** @param {Study} study @param {string} [line] */
  showCommands(study, line) {
    const { solutions, current } = this.viewer.sweep;
    const path = shellWord(study.path.endsWith("/") ? study.path + solutions[current].file : study.path || "spot.mns");
    const show = `metanash show ${path}${line ? ` --line ${shellWord(line)}` : ""}`;
    const commands = [study.command && `${study.command} --out ${study.sweep ? shellWord(study.path) : path}`, show, solutions[current].draft && `metanash eval ${path}`];
    byId("command").textContent = commands.filter(Boolean).join("\n");
  }
}
