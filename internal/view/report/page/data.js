// The data of a page, unpacked on demand. The types mirror those in index.go,
// spot.go, street.go and table.go.

/** @typedef {{player: number, chance: number, pot: number, invested: number, ev: number?, equity: number?}} Figures */
/** @typedef {{actions: string[], frequencies: number[], figures?: Figures}} Mix */
/**
 * @typedef {object} Entry
 * @property {string} name of a general game
 * @property {number} position on the axis
 * @property {string} label of a task of a sweep over values or boards, which has a spot of its own
 * @property {number} weight
 * @property {{trait: string, group: string, order: number}[]?} texture
 * @property {number} pot
 * @property {string} file
 * @property {string} player whose value it is
 * @property {number} stack
 * @property {number} value
 * @property {number?} lower null with rake, and in a draft that has no proof
 * @property {number?} upper
 * @property {{value_ip: number, gain_oop: number?, gain_ip: number?}?} raked
 * @property {{pot_worth: number, risk_premium_oop: number, risk_premium_ip: number}?} prized
 * @property {{locked: string, lock_cost: number, lock_cost_lower?: number, lock_cost_upper?: number}?} lockCost
 * @property {string} terms the rake, the tremble and the locks, in words
 * @property {number} draft the rivers that it keeps under each turn card, or 0 if it is exact
 * @property {number?} exploitability null in a draft that has no proof
 * @property {number} target
 * @property {number} iterations
 * @property {boolean} converged
 * @property {string} algo
 * @property {Record<string, Mix | undefined>} mixes
 */
/**
 * Cards are numbers: four times the rank, plus the suit. Lists of two are by player.
 * @typedef {object} Spot
 * @property {number[]} board
 * @property {number[]} deck
 * @property {number} pot
 * @property {number[][][]} hands
 * @property {number[][]} weights
 * @property {number[]} floors
 * @property {number} worth the pot in the unit of the EVs
 * @property {{invested: number, payoffs: Payoffs[]}[]?} stakes null unless the EVs are prizes
 * @property {number} rakeShare
 * @property {number} rakeCap 0 for none
 * @property {number} rare the chance under which the EVs of a line mean little
 */
/** @typedef {{win: number, tie: number, loss: number}} Payoffs */
/** @typedef {{spot: Spot?, axis: {noun: string, title: string}, solutions: Entry[]}} Index */
/** @typedef {{name: string, size: string, total: number, next: "decide" | "deal" | "fold" | "showdown"}} Action */
/**
 * @typedef {object} StoredNode
 * @property {string} line
 * @property {number} player
 * @property {number[]} invested
 * @property {Action[]} actions
 * @property {boolean} [locked]
 * @property {boolean} [resolved]
 * @property {(number | null)[][]} [ev]
 * @property {(number | null)[][]} [opposingEV]
 */
/**
 * Where a page's data comes from. A part is named by its solution, and by the line that leads
 * to its card, which is "" for the opening part. A line that ends with a turn card names that turn of a draft.
 * @typedef {object} Library
 * @property {Index} index
 * @property {(solution: number, line: string) => boolean} has
 * @property {(solution: number, line: string) => Promise<Uint8Array>} load
 */
/** @typedef {Mix & {player: number, label: string, reach: number, ev: (number | null)[]?}} InfoSet */
/** @typedef {{names: string[], sets: InfoSet[]}} Table */

/** @param {string} id */
async function unpack(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @param {Uint8Array} bytes */
export const parseJSON = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

/** @type {(solution: number, line: string) => string} */
const partId = (solution, line) => `part-${solution}-${line}`;

/** Returns the data that is in the page itself. @returns {Promise<Library>} */
export const embeddedLibrary = async () => ({
  index: parseJSON(await unpack("index")),
  has: (solution, line) => document.getElementById(partId(solution, line)) !== null,
  load: (solution, line) => unpack(partId(solution, line)),
});

/** Splits bytes at their first line, which is JSON. @param {Uint8Array} bytes */
export function cutHeader(bytes) {
  const end = bytes.indexOf("\n".charCodeAt(0));
  return { header: parseJSON(bytes.subarray(0, end)), rest: bytes.subarray(end + 1) };
}

/**
 * Returns a function that loads parts, and keeps the few that it last loaded.
 * @template T
 * @param {Library} library
 * @param {(bytes: Uint8Array, solution: number, line: string) => T | Promise<T>} decode
 * @returns {(solution: number, line: string) => Promise<T>}
 */
export function partLoader(library, decode) {
  const kept = 4;
  /** @type {Map<string, Promise<T>>} */
  const recent = new Map();
  return (solution, line) => {
    const id = partId(solution, line);
    const part = recent.get(id) ?? library.load(solution, line).then((bytes) => decode(bytes, solution, line));
    part.catch(() => recent.delete(id));
    recent.delete(id);
    recent.set(id, part);
    if (recent.size > kept) recent.delete([...recent.keys()][0]);
    return part;
  };
}
