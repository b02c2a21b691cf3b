// The equity of both ranges, each from its weakest hand to its strongest.

import { playerNames } from "./cards.js";
import { byId, html, refill, svg } from "./dom.js";
import { categoryColours, legend } from "./palette.js";

/** @import {Analysis} from "./analysis.js" */

/** @param {Analysis[]} both */
export function showEquityGraph(both) {
  const figure = byId("equity-graph");
  const [width, height, left, floor] = [420, 190, 40, 158];
  /** @type {(share: number) => number} */
  const x = (share) => left + share * (width - left - 16);
  /** @type {(equity: number) => number} */
  const y = (equity) => floor - equity * (floor - 8);
  const chart = svg("svg", { class: "chart still", viewBox: `0 0 ${width} ${height}`, role: "img",
    "aria-label": "The equity of each range's hands, from the weakest to the strongest" });
  for (const level of [0, 0.25, 0.5, 0.75, 1]) {
    chart.append(
      svg("line", { class: "rule", x1: x(0), x2: x(1), y1: y(level), y2: y(level) }),
      svg("text", { x: left - 5, y: y(level) + 4, "text-anchor": "end" }, `${100 * level}%`),
      svg("text", { x: x(level), y: floor + 14, "text-anchor": "middle" }, `${100 * level}%`),
    );
  }
  chart.append(svg("text", { x: x(0.5), y: height - 3, "text-anchor": "middle" }, "share of the range, weakest first"));
  both.forEach(({ hands, weights, totalWeight, equity }, player) => {
    let passed = 0;
    const points = hands.filter((h) => weights[h] > 0 && !Number.isNaN(equity[h]))
      .toSorted((a, b) => equity[a] - equity[b]).flatMap((h) => {
      const from = passed;
      passed += weights[h] / totalWeight;
      return [from, passed].map((share) => `${x(share).toFixed(1)},${y(equity[h]).toFixed(1)}`);
    });
    chart.append(svg("polyline",
      { points: points.join(" "), fill: "none", stroke: categoryColours[player], "stroke-width": 2 }));
  });
  refill(figure, [html("figcaption", {}, "Equity of the two ranges"), chart, legend(playerNames, categoryColours)]);
}
