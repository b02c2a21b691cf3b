// Numbers as text. A figure that is undefined is a dash.

/** @type {Map<number, Intl.NumberFormat>} */
const fixedFormats = new Map();

/** @type {(x: number, decimals: number) => string} */
export function fixed(x, decimals) {
  if (!Number.isFinite(x)) return "–";
  let format = fixedFormats.get(decimals);
  if (!format) {
    format = new Intl.NumberFormat("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
    fixedFormats.set(decimals, format);
  }
  return format.format(x).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/** @type {(x: number, digits: number) => string} */
export function significant(x, digits) {
  if (!Number.isFinite(x)) return "–";
  const size = Math.abs(x);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) {
    return Number(x.toPrecision(digits)).toExponential().replaceAll("-", "−");
  }
  const decimals = size === 0 ? 0 : Math.max(digits - 1 - Math.floor(Math.log10(size)), 0);
  return fixed(x, decimals).replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, "");
}

/** A bet or a pot, which is whole unless the chip is small or the tree was scaled. @param {number} x */
export const chips = (x) => (Number.isInteger(x) ? fixed(x, 0) : fixed(x, Math.abs(x) < 100 ? 2 : 1));

/** A share of 1. Only exactly none is 0%. @param {number} share */
export function percent(share) {
  if (!Number.isFinite(share)) return "–";
  if (share === 0) return "0%";
  if (share > 0 && share < 0.0005) return "<0.1%";
  return Math.abs(share - 1) <= 0.0005 ? "100%" : fixed(100 * share, 1) + "%";
}

/** A share of 1 that may be tiny. @param {number} share */
export const rarePercent = (share) => significant(100 * share, 3) + "%";

/** @type {[number, string][]} */
const multiples = [[1e12, "T"], [1e9, "B"], [1e6, "M"], [1e3, "k"]];

/** A number for a tight place, such as 12.5k. @type {(x: number, digits: number) => string} */
export function compact(x, digits) {
  const [scale, suffix] = multiples.find(([least]) => Math.abs(x) >= least && Math.abs(x) < 1e15) ?? [1, ""];
  return significant(x / scale, digits) + suffix;
}

/** A number that is not negative, with two decimals at most. @param {number} x */
export const brief = (x) => (x > 0 && x < 0.005 ? "<0.01" : fixed(x, 2).replace(/\.?0+$/, ""));

/** An upper bound with two decimals, which still holds. @param {number} x */
export const roundedUp = (x) => fixed(Math.ceil(100 * x) / 100, 2);
