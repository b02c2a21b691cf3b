// The tools above a solution: its commands, the sliders, the brush, and the solution before a lock.

import { byId } from "../dom.js";
import { api, costText } from "./api.js";
import { Comparison } from "./compare.js";
import { streetsOf } from "./form.js";
import { LiveSliders } from "./live.js";
import { LockBrush } from "./locks.js";

/** @import {Viewer} from "../viewer.js" */
/** @import {Form, Study} from "./api.js" */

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
   *   fail: (error: unknown) => void}} app
   */
  constructor(viewer, app) {
    this.viewer = viewer;
    this.app = app;
    this.sliders = new LiveSliders(viewer,
      (fields, place) => app.solvePreview({ ...this.form, fields }, place), app.fail);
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
    byId("edit").hidden = byId("lock").hidden = !poker;
    const { draft } = viewer.sweep.solutions[solution];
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
    const commands = [study.command && `${study.command} --out ${path}`, show, solutions[current].draft && `metanash eval ${path}`];
    byId("command").textContent = commands.filter(Boolean).join("\n");
  }
}
