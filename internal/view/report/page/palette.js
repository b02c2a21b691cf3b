// The colours of actions, as players know them: folds are blue, checks and calls green, and bets red. The green
// leans to blue and is lighter than any bet, so that colour blindness does not confuse them.

import { html } from "./dom.js";

const foldColour = "#2f6fc0";
const passiveColour = "#74d0a2";
const allInColour = "#6d1420";
const betRamp = ["#f58f6c", "#e5493a", "#a3211f"];
export const valueRamp = ["#3b4f8f", "#8a93a0", "#fde24f"];
export const neutralColour = "#8fa3bb";

// Okabe and Ito's palette, with grey for black.
export const categoryColours = ["#0072b2", "#e69f00", "#56b4e9", "#d55e00", "#009e73", "#f0e442", "#cc79a7", "#777777"];

/** Returns the colour at a share of the way along a ramp. @type {(ramp: string[], share: number) => string} */
export function along(ramp, share) {
  const place = Math.min(Math.max(share, 0), 1) * (ramp.length - 1);
  const low = Math.min(Math.floor(place), ramp.length - 2);
  /** @type {(stop: number, at: number) => number} */
  const channel = (stop, at) => parseInt(ramp[stop].slice(at, at + 2), 16);
  const mixed = [1, 3, 5]
    .map((at) => Math.round(channel(low, at) + (place - low) * (channel(low + 1, at) - channel(low, at))));
  return `rgb(${mixed.join(" ")})`;
}

/** @type {Record<string, string | undefined>} */
const fixedColours = { f: foldColour, x: passiveColour, c: passiveColour, a: allInColour };

/**
 * Returns the colour of a poker action: the larger the bet, the darker.
 * @param {string} size
 * @param {string[]} sizes all that the decision offers at any stack, so that a size keeps its colour
 */
export function sizeColour(size, sizes) {
  const bets = sizes.filter((other) => !fixedColours[other]);
  return fixedColours[size] ?? along(betRamp, (bets.indexOf(size) + 0.5) / bets.length);
}

/** @param {string} colour */
export function swatch(colour) {
  const element = html("span", { class: "swatch" });
  element.style.background = colour;
  return element;
}

/** Returns a bar divided in proportion to the shares. @type {(shares: number[], colours: string[]) => HTMLElement} */
export function bar(shares, colours) {
  const element = html("div", { class: "bar", "aria-hidden": true });
  shares.forEach((share, i) => {
    if (!(share >= 0.001)) return;
    const { style } = element.appendChild(html("span"));
    style.flexGrow = String(1000 * share);
    style.background = colours[i];
  });
  return element;
}

/** Returns a CSS background that looks like a bar. @type {(shares: number[], colours: string[]) => string} */
export function stripes(shares, colours) {
  let end = 0;
  return `linear-gradient(to right, ${shares.map((share, i) => `${colours[i]} 0 ${(end += 100 * share || 0).toFixed(1)}%`).join()})`;
}

/** Returns a key of colours and their names. @type {(names: string[], colours: string[]) => HTMLElement} */
export const legend = (names, colours) =>
  html("div", { class: "legend" }, ...names.map((name, i) => html("span", {}, swatch(colours[i]), name)));
