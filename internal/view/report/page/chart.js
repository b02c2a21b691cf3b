// A small SVG chart over the solutions of a sweep, with a cursor at one of them.

import { svg } from "./dom.js";
import { compact } from "./format.js";

/** @typedef {{positions: number[], labels: string[]?, title: string, pick: (solution: number) => void}} Axis */

const margin = { left: 50, right: 10, top: 8, bottom: 30 };
/** Names stand upright under the axis, and each needs this much room. */
const labelRoom = { width: 12, height: 36 };

/**
 * Returns round numbers from at most low to at least high.
 * @type {(low: number, high: number, least?: number) => number[]}
 */
function ticks(low, high, least = 0) {
  const span = Math.max(high - low, 1e-4 * Math.abs(high)) || 1;
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const step = Math.max(power * ([1, 2, 5].find((m) => m * power >= span / 4.5) ?? 10), least);
  const first = Math.floor(low / step);
  const count = Math.max(Math.ceil(high / step - 1e-9) - first, 1);
  return Array.from({ length: count + 1 }, (_, i) => (first + i) * step);
}

/** @type {(numbers: number[]) => number[]} */
export const extent = (numbers) => [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];

export class Chart {
  /**
   * @param {Axis} axis
   * @param {{width: number, height: number, range: number[], suffix: string, description: string}} shape
   */
  constructor(axis, { width, height, range, suffix, description }) {
    const { positions, labels } = axis;
    const below = labels ? labelRoom.height : 0;
    const last = positions.length - 1;
    // Each solution owns the stretch of the axis that is nearest to it.
    const edges = [
      positions[0] - (positions[1] - positions[0]) / 2,
      ...positions.slice(1).map((position, i) => (position + positions[i]) / 2),
      positions[last] + (positions[last] - positions[last - 1]) / 2,
    ];
    const levels = suffix === "%" && range[1] === 100 ? [0, 25, 50, 75, 100] : ticks(range[0], range[1]);
    const [bottom, top] = extent(levels);
    const [right, floor] = [width - margin.right, height - margin.bottom];
    /** @param {number} position */
    const x = (position) =>
      margin.left + ((position - edges[0]) / (edges[last + 1] - edges[0])) * (right - margin.left);

    /** @param {number} amount */
    this.y = (amount) => floor - ((amount - bottom) / (top - bottom)) * (floor - margin.top);
    this.xs = positions.map(x);
    this.edges = edges.map(x);
    this.marks = svg("g");
    this.cursor = svg("line", { class: "cursor", y1: margin.top, y2: floor + 3 });
    this.element = svg("svg",
      { class: "chart", viewBox: `0 0 ${width} ${height + below}`, role: "img", "aria-label": description });

    for (const level of levels) {
      const y = this.y(level);
      this.element.append(
        svg("line", { class: "rule", x1: margin.left, x2: right, y1: y, y2: y }),
        svg("text", { x: margin.left - 5, y: y + 4, "text-anchor": "end" }, compact(level, 5) + suffix),
      );
    }
    const every = Math.ceil((labelRoom.width * positions.length) / (right - margin.left));
    labels?.forEach((label, i) => {
      const transform = `translate(${this.xs[i] + 4} ${floor + 5}) rotate(-90)`;
      if (i % every === 0) this.element.append(svg("text", { class: "label", transform, "text-anchor": "end" }, label));
    });
    for (const position of labels ? [] : ticks(positions[0], positions[last], positions.every(Number.isInteger) ? 1 : 0)) {
      if (position < edges[0] || position > edges[last + 1]) continue;
      this.element.append(svg("text",
        { x: x(position), y: floor + 14, "text-anchor": "middle" }, compact(position, 6)));
    }
    if (!labels) {
      this.element.append(svg("text", { x: (margin.left + right) / 2, y: height - 3, "text-anchor": "middle" }, axis.title));
    }
    this.element.append(this.marks, this.cursor);

    /** @param {PointerEvent} event */
    const point = (event) => {
      if (event.buttons !== 1) return;
      const box = this.element.getBoundingClientRect();
      const at = ((event.clientX - box.left) * width) / box.width;
      const beyond = this.edges.findIndex((edge) => edge > at);
      axis.pick(beyond < 0 ? last : Math.max(beyond - 1, 0));
    };
    this.element.addEventListener("pointerdown", point);
    this.element.addEventListener("pointermove", point);
  }

  /** @param {number[]} amounts */
  points(amounts) {
    return amounts.map((amount, i) => `${this.xs[i].toFixed(1)},${this.y(amount).toFixed(1)}`);
  }

  /** @param {number[]} amounts */
  curve(amounts) {
    this.marks.append(svg("polyline", { class: "curve", points: this.points(amounts).join(" ") }));
  }

  /** @param {number[]} lower @param {number[]} upper */
  band(lower, upper) {
    this.marks.append(svg("polygon",
      { class: "band", points: [...this.points(lower), ...this.points(upper).toReversed()].join(" ") }));
  }

  /** @param {number} amount */
  threshold(amount) {
    this.marks.append(svg("line",
      { class: "target", x1: this.edges[0], x2: this.edges.at(-1), y1: this.y(amount), y2: this.y(amount) }));
  }

  /**
   * Piles the layers on each other, the first at the top.
   * @param {number[][]} layers an amount for each solution
   * @param {string[]} colours
   */
  pile(layers, colours) {
    const reached = this.xs.map(() => 0);
    for (let layer = layers.length - 1; layer >= 0; layer--) {
      const boxes = layers[layer].map((amount, i) => {
        const [from, to] = [this.y(reached[i]), this.y((reached[i] += amount))];
        return amount > 0 ? `M${this.edges[i].toFixed(2)},${from.toFixed(1)}V${to.toFixed(1)}H${this.edges[i + 1].toFixed(2)}V${from.toFixed(1)}z` : "";
      });
      this.marks.append(svg("path", { d: boxes.join(""), fill: colours[layer], "shape-rendering": "crispEdges" }));
    }
  }

  /** @param {number} solution */
  moveCursor(solution) {
    for (const end of ["x1", "x2"]) this.cursor.setAttribute(end, String(this.xs[solution]));
  }
}
