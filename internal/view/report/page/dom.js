// Making elements and moving among them. Strings only ever become text nodes
// and attribute values, so no label from a game is ever read as markup.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */
/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes those that are undefined are left out
 * @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => HTMLElement} */
export const html = (tag, attributes = {}, ...children) => furnish(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(attributes: Attributes, press: () => void, ...children: Child[]) => HTMLElement} */
export function button(attributes, press, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", press);
  return element;
}

/**
 * Returns a named figure, for a list of them.
 * @type {(name: string, amount: string, remark?: string) => HTMLElement}
 */
export const fact = (name, amount, remark) =>
  html("div", {}, html("dt", {}, name),
    html("dd", {}, html("b", {}, amount), remark && html("small", {}, " " + remark)));

/**
 * Replaces an element's children. If one had the focus, the new one with the
 * same data-focus gets it.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function refill(parent, children) {
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-focus");
  parent.replaceChildren();
  furnish(parent, {}, children);
  if (focused) {
    const element = /** @type {HTMLElement?} */ (parent.querySelector(`[data-focus="${CSS.escape(focused)}"]`));
    element?.focus({ preventScroll: true });
  }
}

/**
 * Makes a grid one stop for the Tab key, inside which the arrows move.
 * @param {HTMLElement} grid
 * @param {number} columns
 */
export function roam(grid, columns) {
  const cells = () => /** @type {HTMLElement[]} */ ([...grid.querySelectorAll("[role=gridcell]")]);
  grid.addEventListener("focusin", (event) =>
    cells().forEach((cell) => (cell.tabIndex = cell === event.target ? 0 : -1)));
  grid.addEventListener("keydown", (event) => {
    const all = cells();
    const at = all.findIndex((cell) => cell === event.target);
    const first = at - (at % columns);
    const last = first + columns - 1;
    /** @type {Record<string, number>} */
    const moves = {
      ArrowLeft: Math.max(at - 1, first),
      ArrowRight: Math.min(at + 1, last),
      ArrowUp: at - columns,
      ArrowDown: at + columns,
      Home: first,
      End: last,
    };
    if (event.altKey || event.metaKey) return;
    if (event.key in moves) all[moves[event.key]]?.focus();
    else if (event.key === "Enter" || event.key === " ") all[at].click();
    else return;
    event.preventDefault();
  });
}

/**
 * Listens for keys pressed anywhere but in a field that takes text.
 * @param {(key: string) => boolean} handle reports whether it used the key
 */
export function onShortcut(handle) {
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element
      && event.target.matches("input:is([type=search], [type=text], [type=number]), select, textarea");
    // AltGr, which many keyboards need for brackets, shows as Ctrl and Alt together.
    const chord = event.metaKey || event.ctrlKey !== event.altKey;
    if (!typing && !chord && handle(event.key)) event.preventDefault();
  });
}

/** @param {string} text what a screen reader should say */
export function announce(text) {
  byId("status").textContent = text;
}

/**
 * Returns a button that copies text, and says whether it could.
 * @type {(name: string, text: () => string) => HTMLElement}
 */
export function copyButton(name, text) {
  const element = button({ class: "copy", "data-focus": name }, async () => {
    try {
      await navigator.clipboard.writeText(text());
      announce((element.textContent = "Copied"));
    } catch {
      prompt("The browser keeps the clipboard closed. Copy it from here:", text());
    }
    setTimeout(() => (element.textContent = name), 1500);
  }, name);
  return element;
}

/** @type {(...children: Child[]) => HTMLElement} */
export const heading = (...children) => html("th", { scope: "col" }, ...children);

/** @type {(headings: Child[], rows: Child[], foot?: HTMLElement) => HTMLElement} */
export const tableOf = (headings, rows, foot) =>
  html("table", {}, html("thead", {}, html("tr", {}, ...headings)),
    html("tbody", {}, ...rows), foot && html("tfoot", {}, foot));
