// The ranges and trees that are kept by name, and the list of earlier work.

import { button, byId, heading, html, inputById, refill, tableOf } from "../dom.js";

/** @import {SavedNames, Work} from "./api.js" */

/** @type {(id: string, prompt: string, names: string[]) => void} */
const fillMenu = (id, prompt, names) => refill(byId(id),
  [html("option", { value: "" }, prompt), ...names.map((name) => html("option", { value: name }, name))]);

/** Fills the menus of the form. @param {SavedNames} names */
export function showSavedNames({ ranges, trees }) {
  for (const player of [0, 1]) fillMenu(`saved-range-${player}`, ranges.length > 0 ? "Saved ranges…" : "No saved range", ranges);
  fillMenu("saved-tree", "Trees…", trees);
}

/**
 * Connects a menu of names, and the field and the button that save under a new one.
 * @param {string} id of the menu
 * @param {{load: (name: string) => Promise<void>, keep: (name: string) => Promise<SavedNames>,
 *   fail: (error: unknown) => void}} use
 */
export function connectSaved(id, { load, keep, fail }) {
  const [menu, field] = [inputById(id), inputById(`${id}-name`)];
  const save = async () => {
    const name = field.value.trim();
    showSavedNames(await keep(name));
    menu.value = name;
    field.value = "";
  };
  menu.addEventListener("change", () => menu.value && void load(menu.value).catch(fail));
  byId(`${id}-keep`).addEventListener("click", () => void save().catch(fail));
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault(); // or it would solve
    save().catch(fail);
  });
}

/** @param {Work} work */
const dateOf = ({ saved }) => new Date(saved).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {Work} work */
export const workName = (work) => [work.board, work.spot, dateOf(work), work.path].filter(Boolean).join(" · ");

/** @type {(works: Work[], open: (path: string) => void) => void} */
export function showWorks(works, open) {
  byId("works").hidden = works.length === 0;
  refill(byId("work-list"), [tableOf(["Board", "Spot", "Saved", "File"].map((name) => heading(name)), works.map((work) => html(
    "tr", {},
    html("th", { scope: "row" }, work.board ?? "–"), html("td", {}, work.spot), html("td", {}, dateOf(work)),
    html("td", {}, button({ class: "link", "data-focus": work.path }, () => open(work.path), work.path)),
  )))]);
}
