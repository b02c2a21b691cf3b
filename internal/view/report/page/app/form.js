// The fields of a spot, and the flags that they stand for. A field is named by its flag, and a
// size's also by its scope: "bets river.oop".

/** @import {Fields} from "./api.js" */

export const streets = ["flop", "turn", "river"];
const sides = ["oop", "ip"];

/** The fields that take a value on each line. */
export const listFields = ["remove-line", "add-line", "lock"];

/** Those that are turned off by 0. */
const zeroFields = new Set(["rake", "add-allin", "force-allin", "allin-at", "merge", "tremble"]);

/** @param {string} board */
export const boardCards = (board) => board.replaceAll("10", "T").match(/[2-9tjqka][shdc]/gi) ?? [];

/** Returns the streets that are played. @param {Fields} fields */
export const streetsOf = (fields) => streets.slice(Math.min(Math.max(boardCards(fields.board ?? "").length - 3, 0), 2));

/** @param {string} street */
const scopesOf = (street) => sides.map((side) => `${street}.${side}`);

/**
 * Returns the fewest flags that turn one kind of sizes of a source into the wanted ones.
 * @type {(flag: string, wanted: Fields, base: Fields) => string[][]}
 */
function sizeFlags(flag, wanted, base) {
  /** @type {(scopes: string[], prefix: string) => string[][] | undefined} */
  const cover = (scopes, prefix) => {
    const values = scopes.map((scope) => wanted[`${flag} ${scope}`] || "none");
    if (scopes.every((scope, i) => values[i] === base[`${flag} ${scope}`])) return [];
    return new Set(values).size === 1 ? [[flag, prefix + values[0]]] : undefined;
  };
  const played = streetsOf(wanted);
  return cover(played.flatMap(scopesOf), "") ?? played.flatMap((street) =>
    cover(scopesOf(street), `${street}=`) ?? scopesOf(street).flatMap((scope) => cover([scope], `${scope}=`) ?? []));
}

/**
 * Returns the flags that turn the fields of a source into the wanted ones.
 * @type {(wanted: Fields, base: Fields) => string[][]}
 */
export function flagsOf(wanted, base) {
  const others = Object.entries(wanted).flatMap(([field, value]) => {
    const [flag, street] = field.split(" ");
    if (flag === "bets" || flag === "raises" || value === (base[field] ?? "")) return [];
    if (listFields.includes(flag)) {
      return value.split("\n").filter((line) => line.trim()).map((line) => [flag, line.trim()]);
    }
    if (street) return value && streetsOf(wanted).indexOf(street) > 0 ? [[flag, `${street}=${value}`]] : [];
    return value || zeroFields.has(flag) ? [[flag, value || "0"]] : [];
  });
  return [...others, ...sizeFlags("bets", wanted, base), ...sizeFlags("raises", wanted, base)];
}

/** Undoes flagsOf. @type {(flags: string[][], base: Fields) => Fields} */
export function fieldsOf(flags, base) {
  const fields = { ...base };
  for (const [flag, text] of flags) {
    const [scope, value] = text.includes("=") ? text.split("=") : ["", text];
    if (listFields.includes(flag)) fields[flag] = `${fields[flag] ?? ""}${text}\n`;
    else if (flag === "donk") fields[`donk ${scope}`] = value;
    else if (flag !== "bets" && flag !== "raises") fields[flag] = text;
    else for (const field of Object.keys(base)) if (field.startsWith(`${flag} ${scope}`)) fields[field] = value;
  }
  return fields;
}
