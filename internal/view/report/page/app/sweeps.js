// The table of a sweep that is under way.

import { byId, heading, html, refill, tableOf } from "../dom.js";
import { fixed, percent } from "../format.js";
import { sizeName } from "../tree.js";

/** @import {Study} from "./api.js" */

/** @param {Study} study */
export function showRows({ rows }) {
  byId("rows").hidden = !rows;
  if (!rows) return refill(byId("rows"), []);
  const sizes = [...new Set(rows.flatMap(({ actions }) => (actions ?? []).map(({ size }) => size)))];
  refill(byId("rows"), [tableOf(
    ["Game", "Value to OOP", ...sizes.map((size) => sizeName(size, sizes))].map((name) => heading(name)),
    rows.map(({ name, value, actions }) => html(
      "tr", {}, html("th", { scope: "row" }, name.replace(/^board /, "")), html("td", {}, fixed(value, 2)),
      ...sizes.map((size) => html("td", {}, percent(actions?.find((action) => action.size === size)?.frequency ?? NaN))),
    )),
  )]);
}
