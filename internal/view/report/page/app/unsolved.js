// Forms that have been changed and not yet solved. They are kept in the browser's storage, where a
// reload and another tab find them. A form is known by the solution that it edits.

/** @import {Fields, Origin} from "./api.js" */

const keyPrefix = "form ";

/** @param {Origin} origin */
export const unsolvedKey = ({ from = "", fromSolution = 0, line }) =>
  `${keyPrefix}${from} ${fromSolution}${line ? ` ${line}` : ""}`;

/** Stands in for the storage if the browser refuses it, or it is full. @type {Map<string, Fields>} */
const unstored = new Map();

export const unsolved = {
  /** @type {(origin: Origin) => Fields?} */
  read(origin) {
    const key = unsolvedKey(origin);
    try {
      return unstored.get(key) ?? JSON.parse(localStorage.getItem(key) ?? "null");
    } catch {
      return null;
    }
  },

  /** @type {(origin: Origin, fields: Fields?) => void} */
  write(origin, fields) {
    const key = unsolvedKey(origin);
    unstored.delete(key);
    try {
      if (fields) localStorage.setItem(key, JSON.stringify(fields));
      else localStorage.removeItem(key);
    } catch {
      if (fields) unstored.set(key, fields);
    }
  },

  /** Forgets the edits of all other studies. @param {string[]} ids */
  keepOnly(ids) {
    try {
      for (const key of Object.keys(localStorage)) {
        const [, from] = key.split(" ");
        if (key.startsWith(keyPrefix) && from && !ids.includes(from)) localStorage.removeItem(key);
      }
    } catch {
      // The browser keeps nothing.
    }
  },
};
