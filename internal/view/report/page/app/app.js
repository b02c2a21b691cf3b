// Starts the app, and moves it between the form, a solve under way, and a solution.

import { button, byId, html, inputById, refill } from "../dom.js";
import { Viewer, addressParts } from "../viewer.js";
import { api } from "./api.js";
import { Builder, messageOf } from "./builder.js";
import { Comparison } from "./compare.js";
import { fieldsOf, flagsOf, streetsOf } from "./form.js";
import { LiveSliders } from "./live.js";
import { LockBrush } from "./locks.js";

/** @import {Fields, Form, ServerState, Study} from "./api.js" */

/** @param {string} text "" for none */
const showProblem = (text) => Object.assign(byId("problem"), { hidden: text === "", textContent: text });

/** @param {unknown} error */
function fail(error) {
  showProblem(messageOf(error));
  byId("main").setAttribute("aria-busy", "false");
}

/** @param {string} word */
const shellWord = (word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** @param {"builder" | "working" | "solution"} view */
function showView(view) {
  document.body.dataset.view = view;
  byId("builder").hidden = view !== "builder";
  byId("working").hidden = view !== "working";
}

class App {
  /** @type {Study?} */
  study = null;
  /**
   * What the source of the solution on the screen says, and the key of that source.
   * @type {{key: string, fields: Fields}}
   */
  base = { key: "", fields: {} };
  /** @type {LockBrush | undefined} */
  brush;
  viewer = new Viewer(fail);
  comparison = new Comparison();
  comparedKey = "";
  #shelving = 0;
  sliders = new LiveSliders(
    (fields) => this.solve({ ...this.form, flags: flagsOf(fields, this.base.fields) }, true), fail);

  /** @param {ServerState} state */
  constructor(state) {
    this.builder = new Builder(state.examples, (form) => this.attempt(() => this.solve(form, false)), fail);
    this.viewer.drawn = () => this.drawn();
    /** @type {(id: string, event: string, work: () => Promise<unknown>) => void} */
    const on = (id, event, work) => byId(id).addEventListener(event, (happened) => {
      happened.preventDefault();
      this.attempt(work);
    });
    on("new-spot", "click", () => this.edit({ source: {}, flags: [] }));
    on("edit", "click", () => this.edit(this.form));
    on("files", "change", async () => {
      if (!inputById("files").value) return;
      if (this.viewer.view) this.viewer.view.place = "";
      await this.show(await api.open(inputById("files").value));
    });
    on("stop", "click", () => api.stop(this.study?.id ?? ""));
    on("save", "submit", async () => {
      this.study = await api.save(this.study?.id ?? "", inputById("file-name").value);
      await Promise.all([this.drawn(), this.showShelf()]);
    });
    byId("files").addEventListener("focus", () => void this.showShelf().catch(fail));
  }

  /** @param {() => Promise<unknown>} work */
  attempt(work) {
    showProblem("");
    byId("main").setAttribute("aria-busy", "true");
    work().then(() => byId("main").setAttribute("aria-busy", "false"), fail);
  }

  /** The form that solves what is on the screen again, starting from it. @returns {Form} */
  get form() {
    const [warm, warmSolution] = [this.study?.id ?? "", this.viewer.sweep.current];
    return {
      ...(this.study?.form ?? { source: { study: warm, solution: warmSolution }, flags: [] }), warm, warmSolution,
    };
  }

  /** @param {Form} form */
  async edit(form) {
    await this.builder.load(form);
    this.study = null;
    showView("builder");
    await this.showShelf();
  }

  /** @param {Form} form @param {boolean} isDraft */
  async solve(form, isDraft) {
    showProblem("");
    await this.show(await api.solve(form, isDraft));
  }

  /** @param {string[]} locks */
  async solveLocked(locks) {
    const { form } = this;
    const flags = [...form.flags, ...locks.map((lock) => ["lock", lock])];
    await this.solve({ ...form, flags, lockFrom: form.warm, lockFromSolution: form.warmSolution }, false);
    byId("compare").scrollIntoView({ block: "nearest" });
  }

  /** Waits for a study, and shows it unless the user has gone on to another. @param {Study} study */
  async show(study, followsAddress = false) {
    const { id } = (this.study = study);
    if (study.state === "working") await this.showShelf();
    for (; study.state === "working"; study = await api.study(id)) {
      if (this.study?.id !== id) return;
      showView("working");
      byId("progress").textContent = study.message;
    }
    if (this.study?.id !== id) return;
    this.study = study;
    if (study.state === "failed") {
      await this.edit(study.form ?? { source: {}, flags: [] });
      throw new Error(study.message);
    }
    const library = await api.library(id);
    if (this.study?.id !== id) return;
    this.brush?.stop();
    showView("solution");
    showProblem(study.notes?.join("\n") ?? "");
    byId("title").textContent = study.name;
    this.viewer.extras = { study: id };
    this.viewer.open(library);
    if (followsAddress) this.viewer.followAddress();
    await this.viewer.redraw();
    clearTimeout(this.#shelving);
    if (this.sliders.isSolving) this.#shelving = setTimeout(() => void this.showShelf().catch(fail), 250);
    else await this.showShelf();
  }

  /** Brings the tools up to date with what the viewer has drawn. */
  async drawn() {
    const { study, viewer, form } = this;
    const poker = viewer.view === viewer.poker ? viewer.poker : undefined;
    if (!study) return;
    byId("edit").hidden = byId("lock").hidden = !poker;
    byId("save").hidden = !study.form;
    const { file } = viewer.sweep.solutions[viewer.sweep.current];
    const path = study.path.endsWith("/") ? study.path + file : study.path || "spot.mns";
    const line = poker?.steps.findLast((step) => step.node || step.event === "deal")?.line;
    byId("command").textContent = [study.command && `${study.command} --out ${shellWord(path)}`,
      `metanash show ${shellWord(path)}${line ? ` --line ${shellWord(line)}` : ""}`].filter(Boolean).join("\n");
    if (!poker) return this.sliders.open(null);

    this.brush ??= new LockBrush(poker, (locks) => this.attempt(() => this.solveLocked(locks)));
    this.brush.follow();
    const key = JSON.stringify(form.source);
    if (key !== this.base.key) this.base = { key, fields: await api.fields(form.source) };
    const fields = fieldsOf(form.flags, this.base.fields);
    this.sliders.open(streetsOf(fields).length === 1 ? { ...fields, stack: String(poker.scene?.stack) } : null);
    const compared = study.form?.lockFrom ?? "";
    if (`${compared} ${form.lockFromSolution}` !== this.comparedKey) {
      this.comparedKey = `${compared} ${form.lockFromSolution}`;
      this.comparison.open(compared ? await api.library(compared).catch(() => null) : null, form.lockFromSolution ?? 0);
    }
    await this.comparison.show(poker);
  }

  async showShelf() {
    const { files, studies } = await api.state();
    refill(byId("files"), [html("option", { value: "" }, files.length > 0 ? "Open…" : "No saved solutions here"),
      ...files.map((path) => html("option", {}, path))]);
    refill(byId("studies"), studies.map((study) => html(
      "span", { class: "tab" },
      button({ "aria-current": study.id === this.study?.id ? "page" : undefined, "data-focus": study.id },
        () => this.attempt(() => this.show(study)), study.name),
      button({ "aria-label": `Close ${study.name}`, title: "Close" }, () => this.attempt(() => this.close(study)), "×"),
    )));
  }

  /** @param {Study} study */
  async close(study) {
    if (!study.path && study.state !== "failed" && !confirm(`${study.name} is not saved. Close it all the same?`)) {
      return;
    }
    await api.close(study.id);
    await (study.id === this.study?.id ? this.edit({ source: {}, flags: [] }) : this.showShelf());
  }
}

async function startApp() {
  const state = await api.state();
  const app = new App(state);
  const wanted = addressParts().get("study");
  const study = [wanted, state.opened].map((id) => state.studies.find((other) => other.id === id)).find(Boolean)
    ?? state.studies.at(-1);
  await (study ? app.show(study, study.id === wanted) : app.edit({ source: {}, flags: [] }));
  byId("main").setAttribute("aria-busy", "false");
}

startApp().catch(fail);
