// Just enough to write MathML as elements: markup in strings would need innerHTML.

/** @typedef {string | Element} Term A string is read symbol by symbol. */

/**
 * @param {string} tag
 * @param {(Node | string)[]} children
 * @param {Record<string, string>} [attributes]
 */
function node(tag, children, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} text */
function symbol(text) {
  if (/^\d/.test(text)) return node("mn", [text]);
  if (/^\p{L}/u.test(text)) return node("mi", [text]);
  const isFence = "()|‖".includes(text);
  return node("mo", [text], isFence ? { stretchy: "false", lspace: "0", rspace: "0" } : {});
}

/** @param {...Term} terms */
export function row(...terms) {
  const expand = (/** @type {Term} */ term) =>
    typeof term === "string" ? (term.match(/\d+|\S/gu) ?? []).map(symbol) : [term];
  return node("mrow", terms.flatMap(expand));
}

/** @param {string} tag */
const pair = (tag) => (/** @type {Term} */ first, /** @type {Term} */ second) =>
  node(tag, [row(first), row(second)]);

export const sub = pair("msub");
export const sup = pair("msup");
export const fraction = pair("mfrac");

/**
 * A term with a few words under it.
 * @param {string} words
 * @param {...Term} terms
 */
export function captioned(words, ...terms) {
  return node("munder", [row(...terms), node("mtext", [words])], { class: "captioned" });
}

/** A formula within a sentence. @param {...Term} terms */
export function inline(...terms) {
  return node("math", [row(...terms)]);
}

/** A formula on a line of its own. @param {...Term} terms */
export function display(...terms) {
  return node("math", [row(...terms)], { display: "block" });
}

/** Room between two formulas on one line. */
export function gap() {
  return node("mspace", [], { width: "1.2em" });
}
