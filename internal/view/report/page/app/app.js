// Starts the app, and moves it between the form, a solve under way, and a solution. The address alone
// says which is shown, so that a reload, Back and a copied link all find it:
//
//   #new                   the form of a new spot
//   #edit=ID&solution=N    the form of one solution of a study
//   #edit=ID&line=LINE     the form of the game that begins at a line of it
//   #review                the form for a played hand
//   #study=ID&at=LINE      a study, whatever its state

import { cardsIn, cellOf } from "../cards.js";
import { byId, inputById } from "../dom.js";
import { Viewer, addressParts } from "../viewer.js";
import { ServerGone, api } from "./api.js";
import { Builder, messageOf } from "./builder.js";
import { streetOfPlay } from "./review.js";
import { Shelf } from "./shelf.js";
import { askedSimplification } from "./simplify.js";
import { showRows } from "./sweeps.js";
import { Tools } from "./tools.js";
import { isStopped, stopTurn } from "./turn.js";
import { unsolved } from "./unsolved.js";

/** @import {Form, Play, Review, ServerState, Study} from "./api.js" */

/** @param {string} text "" for none */
const showProblem = (text) => Object.assign(byId("problem"), { hidden: text === "", textContent: text });

/** @param {boolean} isBusy */
const setBusy = (isBusy) => byId("main").setAttribute("aria-busy", String(isBusy));

/** @param {"builder" | "review" | "working" | "interrupted" | "solution" | "none"} view */
function showView(view) {
  document.body.dataset.view = view;
  for (const id of ["builder", "review", "working", "interrupted"]) byId(id).hidden = view !== id;
}

class App {
  /** @type {Study?} */
  study = null;
  /** Counts the user's moves. Work that began before the last one leaves the screen alone. */
  #moves = 0;
  /** The preview that a slider has put in the place of each earlier one. @type {Map<string, string>} */
  #successors = new Map();
  /** The study that the form for a played hand last started. */
  #lastReview = "";

  /** @param {ServerState} state */
  constructor(state) {
    /** @param {unknown} error */
    const fail = (error) => void this.fail(error);
    this.viewer = new Viewer(fail);
    this.viewer.drawn = () => (this.study ? this.tools.show(this.study) : undefined);
    this.builder = new Builder(state, (form) => this.attempt(() => this.solveForm(form)), fail);
    this.tools = new Tools(this.viewer, {
      solveLocked: (form) => this.attempt(() => this.solveLocked(form)),
      solvePreview: (form, place) => this.solvePreview(form, place),
      visit: (review, play) => this.attempt(() => this.visit(review, play)),
      fail,
    });
    this.shelf = new Shelf({
      show: ({ id }) => this.attempt(() => this.go({ study: id, at: this.place })),
      close: (study) => this.attempt(() => this.close(study)),
      open: (path) => this.attempt(async () => this.goToNew(await api.open(path), "")),
      lacks: (id) => {
        if (!this.tools.sliders.isSolving) this.attempt(() => this.offerSpotOf(id));
      },
      fail,
    });
    this.shelf.showFiles(state);
    this.connect();
  }

  connect() {
    /** @type {(id: string, event: string, work: () => Promise<unknown>) => void} */
    const on = (id, event, work) => byId(id).addEventListener(event, (happened) => {
      happened.preventDefault();
      this.attempt(work);
    });
    on("new-spot", "click", () => this.go({ new: "" }));
    on("edit", "click", () => this.go({ edit: this.id, solution: String(this.viewer.sweep.current) }));
    on("from-line", "click", () =>
      this.go({ edit: this.id, solution: String(this.viewer.sweep.current), line: this.tools.streetLine }));
    on("new-review", "click", () => this.go({ review: "" }));
    on("review", "submit", () => this.review());
    on("simplify", "submit", async () =>
      this.goToNew(await api.simplify(this.id, this.viewer.sweep.current, askedSimplification()), this.place));
    on("typed", "submit", () => this.tools.goToTyped(this.id));
    on("edit-interrupted", "click", () => this.go({ edit: this.id, solution: "0" }));
    on("open", "submit", () => this.openChosen());
    on("stop", "click", () => api.stop(this.id));
    on("go-exact", "click", () => this.solveExactly());
    byId("stop-turn").addEventListener("click", () => this.stopTurn());
    on("save", "submit", () => this.save());
    on("carry-on", "click", async () => {
      await api.carryOn(this.id);
      await this.shelf.changed();
      await this.followAddress();
    });
    byId("files").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !inputById("files").value) return;
      event.preventDefault();
      this.attempt(() => this.openChosen());
    });
    window.addEventListener("hashchange", () => {
      if (!this.viewer.ownsAddress) this.attempt(() => this.followAddress());
    });
  }

  get id() {
    return this.study?.id ?? "";
  }

  /** The line goes along from one solution to the next. */
  get place() {
    return this.viewer.poker?.place ?? "";
  }

  /** @param {() => Promise<unknown>} work */
  attempt(work) {
    showProblem("");
    setBusy(true);
    work().then(() => setBusy(false), (error) => this.fail(error));
  }

  /** @param {unknown} error */
  async fail(error) {
    if (isStopped(error)) return; // whatever stopped it has the screen now
    showProblem(messageOf(error));
    if (error instanceof ServerGone) {
      if (document.body.dataset.view === "working") showView("none");
    } else {
      // The cause may be that the study was closed elsewhere. If this fails too, the first error stands.
      await this.shelf.refresh().catch(() => {});
    }
    setBusy(false);
  }

  /** Is a step that Back undoes. @param {Record<string, string>} parts of the address */
  async go(parts) {
    this.viewer.close();
    history.pushState(null, "", "#" + new URLSearchParams(parts));
    await this.followAddress();
  }

  /** Shows what the address names. */
  async followAddress() {
    const address = addressParts();
    const move = ++this.#moves;
    stopTurn();
    this.viewer.close();
    this.shelf.current = "";
    const studies = await api.studies();
    if (move !== this.#moves) return;
    this.shelf.studies = studies;
    let id = address.get("study") ?? address.get("edit") ?? "";
    while (!this.shelf.find(id) && this.#successors.has(id)) id = this.#successors.get(id) ?? "";
    const study = this.shelf.find(id);
    if (address.has("review")) await this.showReviewForm();
    else if (address.has("edit")) await this.edit(id, Number(address.get("solution")) || 0, address.get("line") ?? "");
    else if (study) await this.show(study, move);
    else await this.edit("", 0);
    if (id && !study) showProblem("That solution has been closed.");
  }

  /**
   * @param {string} from a study's ID, or "" for a new spot
   * @param {number} fromSolution
   * @param {string} line where in that solution the game begins, or "" for all of it
   */
  async edit(from, fromSolution, line = "") {
    const study = this.shelf.find(from);
    const source = study ? { study: from, solution: fromSolution, line } : {};
    const fields = (!line && (study?.form ?? study?.sweep)?.fields) || (await api.fields(source)).fields;
    this.study = null;
    this.shelf.current = "";
    await this.builder.open({ fields, from, fromSolution, line }, study?.name ?? "");
    showView("builder");
    await Promise.all([this.shelf.refresh(), this.shelf.listFiles()]);
  }

  async showReviewForm() {
    this.study = null;
    this.shelf.current = "";
    showView("review");
    await this.shelf.refresh();
  }

  /** Reviews the pasted hand, and goes to its first decision. */
  async review() {
    const [text, oop, ip, hero] = ["history", "review-oop", "review-ip", "review-hero"].map((id) => inputById(id).value);
    const started = await api.review({ text, oop, ip, hero });
    this.#lastReview = started.id;
    await this.goToNew(started, "");
    const review = this.id === started.id && this.study?.review;
    if (review) await this.visit(review, review.decisions[0]);
  }

  /** Shows a decision of a played hand, with the hero's cards listed. @param {Review} review @param {Play} play */
  async visit(review, play) {
    const study = review.studies[streetOfPlay(play)];
    const { line } = await api.locate(study, 0, play.line);
    const { poker } = this.viewer;
    if (poker) {
      poker.watched = -1;
      poker.grid.chosen = cellOf(cardsIn(play.cards));
    }
    await this.go({ study, at: line.split(":").slice(1).join(":") });
  }

  /** Puts the form of a study that was closed elsewhere in the study's place. @param {string} id */
  async offerSpotOf(id) {
    const { study, tools: { form } } = this;
    const fields = study?.form?.fields ?? (form?.from === id ? form.fields : null);
    this.viewer.close();
    if (fields) unsolved.write({ from: id }, fields);
    history.replaceState(null, "", fields ? `#edit=${id}` : "#new");
    await this.followAddress();
    showProblem(`${study?.name} was closed in another tab.${fields ? " This is its spot." : ""}`);
  }

  /** Waits for a study, and shows it unless the user has moved on. @param {Study} study @param {number} move */
  async show(study, move) {
    this.study = study;
    this.shelf.current = study.id;
    this.shelf.draw();
    study = await this.awaitEnd(study, move);
    if (move !== this.#moves) return;
    if (study.state === "failed") {
      if (study.id === this.#lastReview) await this.showReviewForm();
      else await this.edit(study.form || study.sweep ? study.id : "", 0);
      throw new Error(study.message);
    }
    if (study.state === "interrupted") {
      byId("interruption").textContent = study.message;
      return showView("interrupted");
    }
    const library = await api.library(study.id);
    if (move !== this.#moves) return;
    this.showSolution(study, library);
    this.viewer.followAddress();
    await Promise.all([this.viewer.redraw(), this.shelf.refresh()]);
  }

  /** Shows the progress of a study until it ends or the user moves on. @param {Study} study @param {number} move */
  async awaitEnd(study, move) {
    while (study.state === "working") {
      if (move !== this.#moves) break;
      byId("progress").textContent = study.message;
      showRows(study);
      showView("working");
      study = await api.study(study.id);
    }
    return study;
  }

  /** @param {Study} study @param {import("../data.js").Library} library */
  showSolution(study, library) {
    this.study = study;
    this.shelf.current = study.id;
    showView("solution");
    showProblem(study.notes?.join("\n") ?? "");
    byId("title").textContent = study.name;
    this.viewer.extras = { study: study.id };
    this.viewer.open(library);
  }

  /** Goes to a study that this tab has made. @param {Study} study @param {string} at */
  async goToNew(study, at) {
    await Promise.all([this.go({ study: study.id, at }), this.shelf.changed()]);
  }

  async openChosen() {
    const path = inputById("files").value;
    if (path) await this.goToNew(await api.open(path), "");
    else byId("files").focus();
  }

  /** @param {Form} form */
  async solveForm(form) {
    const study = await api.solve(form, false);
    if (form.from) unsolved.write(form, null); // the new study has the changes
    await this.goToNew(study, form.from && !form.line ? this.place : "");
    if (study.sweep) await this.shelf.listFiles();
  }

  /** Solves the draft on the screen with every river, starting from it. */
  async solveExactly() {
    const { form } = this.tools;
    if (form) await this.goToNew(await api.solve({ ...form, draft: 0 }, false), this.place);
  }

  /** Goes back to the choice of the card whose turn is being solved. */
  stopTurn() {
    const { poker } = this.viewer;
    stopTurn();
    poker?.go(poker.wanted.slice(0, poker.wanted.findIndex((label) => /^[2-9TJQKA][shdc]$/.test(label))));
  }

  /** @param {Form} form */
  async solveLocked(form) {
    await this.goToNew(await api.solve(form, false), this.place);
    byId("compare").scrollIntoView({ block: "nearest" });
  }

  /**
   * Shows a slider's answer in the place of the one on the screen, which is no step for Back to undo.
   * @param {Form} form
   * @param {() => string} place returns the line to show in it
   * @returns {Promise<boolean>} false if the user has gone elsewhere
   */
  async solvePreview(form, place) {
    if (!this.viewer.view) return false;
    const move = this.#moves;
    let study = await api.solve(form, true);
    this.#successors.set(form.from ?? "", study.id);
    if (move === this.#moves) this.study = study;
    study = await this.awaitEnd(study, move);
    const library = study.state === "done" ? await api.library(study.id) : null;
    if (move !== this.#moves) return false;
    if (!library) {
      await this.followAddress();
      throw new Error(study.message);
    }
    this.showSolution(study, library);
    if (this.viewer.view) this.viewer.view.place = place();
    await this.viewer.redraw({ isStep: false });
    this.shelf.refreshSoon(250);
    return true;
  }

  async save() {
    this.study = await api.save(this.id, inputById("file-name").value);
    byId("title").textContent = this.study.name;
    await Promise.all([this.tools.show(this.study), this.shelf.changed(), this.shelf.listFiles()]);
  }

  /** @param {Study} study */
  async close({ id }) {
    const study = this.shelf.find(id);
    if (!study) return;
    const isSafe = study.path !== "" || study.state === "failed";
    if (!isSafe && !confirm(`${study.name} is not saved. Close it all the same?`)) return;
    if (id === this.id) await this.go({ new: "" });
    await api.close(id);
    await this.shelf.changed();
  }
}

async function startApp() {
  const state = await api.state();
  const app = new App(state);
  unsolved.keepOnly([...state.studies.map(({ id }) => id), addressParts().get("edit") ?? ""]);
  if (!location.hash) {
    const first = state.studies.find(({ id }) => id === state.opened) ?? state.studies.at(-1);
    history.replaceState(null, "", first ? `#study=${first.id}` : "#new");
  }
  app.attempt(() => app.followAddress());
}

startApp().catch((error) => {
  showProblem(messageOf(error));
  setBusy(false);
});
