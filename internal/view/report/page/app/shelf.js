// The bar at the top: the files that can be opened, and a tab for each study.

import { button, byId, html, inputById, refill } from "../dom.js";
import { api } from "./api.js";
import { showSavedNames, showWorks, workName } from "./saved.js";

/** @import {ServerState, Study} from "./api.js" */

/** @type {Record<Study["state"], string>} */
const stateRemarks = { working: " · working", interrupted: " · interrupted", failed: " · failed", done: "" };

export class Shelf {
  /** @type {Study[]} */
  studies = [];
  /** The ID of the study on the screen, or "". */
  current = "";
  #files = "";
  #tabs = "";
  #turn = 0;
  #timer = 0;
  /** Reaches this server's other tabs in the browser. */
  #others = new BroadcastChannel("shelf");

  /**
   * @param {{show: (study: Study) => void, close: (study: Study) => void, lacks: (id: string) => void,
   *   open: (path: string) => void, fail: (error: unknown) => void}} app lacks is told if the current study is gone
   */
  constructor(app) {
    this.app = app;
    this.#others.addEventListener("message", () => this.refreshSoon(0));
    window.addEventListener("focus", () => this.refreshSoon(0));
    byId("files").addEventListener("focus", () => void this.listFiles().catch(app.fail));
  }

  /** Is for after this tab has changed the studies. */
  async changed() {
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a channel takes none
    this.#others.postMessage("changed");
    await this.refresh();
  }

  /** @param {number} milliseconds */
  refreshSoon(milliseconds) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.refresh().catch(this.app.fail), milliseconds);
  }

  async refresh() {
    clearTimeout(this.#timer);
    const turn = ++this.#turn;
    const { current } = this;
    const studies = await api.studies();
    if (turn !== this.#turn) return;
    this.studies = studies;
    this.draw();
    if (studies.some((study) => study.state === "working")) this.refreshSoon(1000);
    if (current && current === this.current && !this.find(current)) this.app.lacks(current);
  }

  /** @param {string?} id */
  find(id) {
    return this.studies.find((study) => study.id === id);
  }

  draw() {
    // A tab that is replaced between a press and its release loses the click.
    const tabs = JSON.stringify([this.current, this.studies.map(({ id, name, state }) => [id, name, state])]);
    if (tabs === this.#tabs) return;
    this.#tabs = tabs;
    refill(byId("studies"), this.studies.map((study) => html(
      "span", { class: "tab" },
      button({ "aria-current": study.id === this.current ? "page" : undefined, "data-focus": study.id },
        () => this.app.show(study), study.name + stateRemarks[study.state]),
      button({ "aria-label": `Close ${study.name}`, title: "Close" }, () => this.app.close(study), "×"),
    )));
  }

  async listFiles() {
    this.showFiles(await api.state());
  }

  /** @param {ServerState} state */
  showFiles({ works, ranges, trees }) {
    const listed = JSON.stringify([works, ranges, trees]);
    if (listed === this.#files) return;
    this.#files = listed;
    const chosen = inputById("files").value;
    refill(byId("files"), [
      html("option", { value: "" }, works.length > 0 ? "Saved solutions…" : "Nothing saved here"),
      ...works.map((work) => html("option", { value: work.path }, workName(work))),
    ]);
    if (works.some(({ path }) => path === chosen)) inputById("files").value = chosen;
    showWorks(works, this.app.open);
    showSavedNames({ ranges, trees });
  }
}
