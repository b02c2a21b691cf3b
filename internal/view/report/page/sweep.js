// The sweep as a whole: the slider, the figures of the chosen solution, and the charts.

import { Chart, extent } from "./chart.js";
import { byId, fact, html, inputById, onShortcut, refill } from "./dom.js";
import { evScale } from "./evscale.js";
import { chips, fixed, percent, rarePercent, roundedUp, significant } from "./format.js";
import { legend } from "./palette.js";

/** @import {Entry, Library, Spot} from "./data.js" */
/**
 * A decision to chart across the sweep.
 * @typedef {{key: string, title: string, actions: string[], names: string[], colours: string[]}} Charted
 */

/** Says how a solve ended. @param {Entry} entry */
function ending({ algo, converged, iterations, target }) {
  if (converged && iterations === 0) return "(its start met the target)";
  return converged || target === 0 ? `(${algo})` : `(${algo}, stopped before the target)`;
}

/** @param {number?} amount */
const gainText = (amount) => (amount === null ? "an estimate" : `a best response adds at most ${roundedUp(amount)}`);

/** @type {(lower: number?, upper: number?, decimals: number) => string} */
function bracketText(lower, upper, decimals) {
  if (lower === null || upper === null) return "an estimate";
  const scale = 10 ** decimals; // the bracket is rounded outward, so that it still holds
  return `proven ${fixed(Math.floor(lower * scale) / scale, decimals)} to ${fixed(Math.ceil(upper * scale) / scale, decimals)}`;
}

/** Returns the pot in the unit of the values. @param {Entry} entry */
export const worthOf = ({ prized, pot }) => prized?.pot_worth ?? pot;

/** Returns the decimals that show a solution's error. @param {Entry} entry */
function decimalsOf({ exploitability, target }) {
  const precision = exploitability ?? target;
  return precision > 0 ? Math.min(Math.max(1 - Math.floor(Math.log10(precision)), 0), 9) : 6;
}

/** The headline of a poker solution has two decimals at most. @param {Entry} entry */
function pokerFigures(entry) {
  const { raked, prized, lockCost, exploitability, draft } = entry;
  const [decimals, { unit, bigBlind }] = [evScale.bigBlind > 0 ? 2 : Math.min(decimalsOf(entry), prized ? 4 : 2), evScale];
  /** @param {number | null | undefined} amount */
  const scaled = (amount) => (typeof amount === "number" ? amount / (bigBlind || 1) : null);
  /** @param {number} amount */
  const text = (amount) => `${fixed(amount / (bigBlind || 1), decimals)} ${unit}`;
  const costBounds = bracketText(scaled(lockCost?.lock_cost_lower), scaled(lockCost?.lock_cost_upper), decimals);
  return [
    fact("Value to OOP", text(entry.value),
      raked ? gainText(scaled(raked.gain_oop)) : bracketText(scaled(entry.lower), scaled(entry.upper), decimals)),
    raked && fact("Value to IP", text(raked.value_ip), gainText(scaled(raked.gain_ip))),
    prized && fact("Risk premium", percent(prized.risk_premium_oop), `for OOP, and ${percent(prized.risk_premium_ip)} for IP`),
    lockCost && fact("The locks cost", text(lockCost.lock_cost), `to ${lockCost.locked === "ip" ? "IP" : "OOP"}, ${costBounds}`),
    draft > 0 && fact("Draft", `${draft} of 48 rivers`, exploitability === null ? "with no bracket" : "its flop evaluated"),
    exploitability !== null && fact("Exploitability", `${roundedUp((100 * exploitability) / worthOf(entry))}%`, "of the pot, at most"),
    !entry.converged && entry.target > 0 && fact("Target", "not reached"),
  ];
}

export class Sweep {
  /** @type {Charted?} */
  charted = null;
  /** @type {Map<string, Chart>} */
  charts = new Map();

  /** @type {Spot?} */
  spot = null;
  /** @type {Entry[]} */
  solutions = [];
  /** @type {number[]} */
  positions = [];
  /** The solutions whose strategies are in the page. @type {number[]} */
  stops = [];
  stop = 0;
  axis = { noun: "", title: "" };
  unit = "";
  isSweep = false;

  /** @param {() => void} changed is called when the user chooses another solution */
  constructor(changed) {
    this.changed = changed;
    this.connect();
  }

  /** @param {Library} library */
  open({ index: { spot, axis, solutions }, has }) {
    Object.assign(this,
      { spot, axis, solutions, charted: null, isSweep: solutions.length > 1, unit: spot ? "chips" : "payoff units" });
    evScale.inPrizes = solutions[0].prized !== null;
    if (evScale.inPrizes) this.unit = evScale.unit;
    this.positions = solutions.map((entry) => entry.position);
    this.stops = [...solutions.keys()].filter((i) => has(i, ""));
    this.stop = axis.noun === "stack" ? this.stops.length - 1 : 0;
    document.body.classList.toggle("by-board", this.isSweep && axis.noun === "task");
    byId("sweep").hidden = byId("sweep-keys").hidden = !this.isSweep;
    byId("noun").textContent = this.noun;
    inputById("slider").max = String(this.stops.length - 1);
    if (this.isSweep) this.drawCurves();
  }

  /** What tells the solutions apart, as a heading. */
  get noun() {
    const { noun } = this.axis;
    if (noun === "task") return this.solutions[0].texture ? "Board" : "Game";
    return noun[0].toUpperCase() + noun.slice(1);
  }

  get current() {
    return this.stops[this.stop];
  }

  connect() {
    const slider = inputById("slider");
    slider.addEventListener("input", () => this.moveTo(slider.valueAsNumber));
    onShortcut((key) => {
      const step = key === "[" ? -1 : key === "]" ? 1 : 0;
      this.moveTo(this.stop + step);
      return step !== 0;
    });
    window.addEventListener("resize", () => {
      if (!this.isSweep) return;
      this.drawCurves();
      this.drawMixes();
      this.show();
    });
  }

  /** @param {number} stop */
  moveTo(stop) {
    if (stop === this.stop || !(stop in this.stops)) return;
    this.stop = stop;
    this.changed();
  }

  /** @param {number} position on the axis */
  nearestStop(position) {
    const distances = this.stops.map((i) => Math.abs(this.positions[i] - position));
    return distances.indexOf(extent(distances)[0]);
  }

  /**
   * Lists the actions that a decision has in any solution, each in its place.
   * @type {(key: string, own: string[]) => string[]}
   */
  actionsAt(key, own) {
    /** @type {string[]} */
    const all = [];
    const lists = [...this.solutions.map((entry) => entry.mixes[key]?.actions ?? []), own];
    for (const actions of new Map(lists.map((list) => [JSON.stringify(list), list])).values()) {
      let next = all.length;
      for (const action of actions.toReversed()) {
        if (!all.includes(action)) all.splice(next, 0, action);
        next = all.indexOf(action);
      }
    }
    return all;
  }

  /** Lists the actions that some solution takes often enough to see in a chart. @param {string} key */
  playedAt(key) {
    const played = this.solutions.flatMap(({ mixes }) =>
      mixes[key]?.actions.filter((_, a) => (mixes[key]?.frequencies[a] ?? 0) >= 0.005) ?? []);
    return [...new Set(played)];
  }

  /** @param {Charted?} charted */
  chart(charted) {
    if (!this.isSweep || JSON.stringify(charted) === JSON.stringify(this.charted)) return;
    this.charted = charted;
    this.drawMixes();
  }

  /** Brings all that depends on the chosen solution up to date. */
  show() {
    const entry = this.solutions[this.current];
    const { exploitability } = entry;
    const decimals = decimalsOf(entry);
    const share = this.spot && exploitability !== null ? `${rarePercent(exploitability / worthOf(entry))} of the pot` : "";
    const exact = [
      fact(`Value to ${entry.player}`, `${fixed(entry.value, decimals)} ${this.unit}`, entry.raked ? "" : bracketText(entry.lower, entry.upper, decimals)),
      exploitability !== null && fact("Exploitability", `${significant(exploitability, 3)} ${this.unit}`, share),
      fact("Iterations", fixed(entry.iterations, 0), ending(entry)),
    ];
    refill(byId("figures"), this.spot ? pokerFigures(entry) : exact);
    refill(byId("exact-figures"), this.spot ? exact : []);
    byId("about-solve").hidden = !this.spot;
    if (!this.isSweep) return;
    const position = entry.label || (this.spot ? `${chips(entry.stack)} chips` : `${entry.position}: ${entry.name}`);
    byId("position").textContent = position;
    inputById("slider").valueAsNumber = this.stop;
    byId("slider").setAttribute("aria-valuetext", position);
    this.charts.forEach((chart) => chart.moveCursor(this.current));
    this.showLegend();
  }

  /**
   * Replaces a figure with an empty chart.
   * @param {string} id
   * @param {{title: string, remark: string, range: number[], suffix: string, height: number}} look
   */
  draw(id, { title, remark, range, suffix, height }) {
    const figure = byId(id);
    const axis = {
      positions: this.positions,
      title: this.axis.title,
      labels: this.axis.noun === "task" ? this.solutions.map(({ label }) => label.split(",")[0]) : null,
      pick: (/** @type {number} */ solution) => this.moveTo(this.nearestStop(this.positions[solution])),
    };
    const noun = this.noun.toLowerCase();
    const description = `${title}, against ${noun}: ${remark}. The slider gives each ${noun}'s figures.`;
    const chart = new Chart(axis, { width: Math.max(figure.clientWidth, 200), height, range, suffix, description });
    refill(figure, [html("figcaption", {}, title, html("small", {}, remark)), chart.element]);
    this.charts.set(id, chart);
    return chart;
  }

  drawCurves() {
    const { solutions, spot } = this;
    const lower = solutions.map((entry) => entry.lower ?? entry.value);
    const upper = solutions.map((entry) => entry.upper ?? entry.value);
    const hasDrafts = solutions.some((entry) => entry.draft > 0);
    const band = solutions[0].raked ? "" : "; the band is the proven bracket";
    const value = this.draw("value-chart", {
      title: `Value to ${spot ? "OOP" : "the first player"}`,
      remark: this.unit + (hasDrafts ? ", by drafts" : band),
      range: extent([...lower, ...upper]),
      suffix: "",
      height: 150,
    });
    value.band(lower, upper);
    value.curve(solutions.map((entry) => entry.value));

    // A draft's target is for its own game, and would mislead beside an exploitability.
    byId("exploitability-chart").hidden = hasDrafts;
    if (hasDrafts) return void this.charts.delete("exploitability-chart");
    const scales = solutions.map((entry) => (spot ? 100 / worthOf(entry) : 1));
    const amounts = solutions.map((entry, i) => scales[i] * (entry.exploitability ?? 0));
    const [least, most] = extent(solutions.map((entry, i) => scales[i] * entry.target));
    const target = most - least <= 1e-9 * most ? most : 0;
    const exploitability = this.draw("exploitability-chart", {
      title: "Exploitability",
      remark: (spot ? "% of the pot" : this.unit) + (target > 0 ? "; the dashes mark the target" : ""),
      range: extent([0, target, ...amounts]),
      suffix: spot ? "%" : "",
      height: 130,
    });
    exploitability.curve(amounts);
    if (target > 0) exploitability.threshold(target);
  }

  drawMixes() {
    byId("mix-chart").hidden = !this.charted;
    if (!this.charted) return;
    const { key, title, actions, colours } = this.charted;
    const gaps = this.solutions.some((entry) => !entry.mixes[key]);
    const remark = "action frequencies" + (gaps ? "; blank if absent or rare" : "");
    const chart = this.draw("mix-chart", { title, remark, range: [0, 100], suffix: "%", height: 190 });
    chart.pile(actions.map((action) => this.solutions.map((_, i) => 100 * this.frequency(i, key, action) || 0)),
      colours);
    byId("mix-chart").append(html("div", { id: "mix-legend" }));
  }

  showLegend() {
    if (!this.charted) return;
    const { key, actions, names, colours } = this.charted;
    const labels = actions.map((action, a) => `${names[a]}: ${percent(this.frequency(this.current, key, action))}`);
    refill(byId("mix-legend"), [legend(labels, colours)]);
  }

  /** Returns NaN if the index has no such action. @type {(solution: number, key: string, action: string) => number} */
  frequency(solution, key, action) {
    const mix = this.solutions[solution].mixes[key];
    return mix?.frequencies[mix.actions.indexOf(action)] ?? NaN;
  }
}
