// Plain DOM, for the figure, which updates its few nodes within a frame.

/** @typedef {Node | string | null | false | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>} Props */

/**
 * Makes an element. A prop such as `onclick` adds a listener and any other is an attribute, left
 * out if false or null. Strings become text nodes, so nothing here is ever read as markup.
 *
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props} [props]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, props = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(props)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else setAttribute(element, name, value);
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * Sets or removes an attribute, and leaves the DOM alone if nothing changes.
 * @param {Element} element
 * @param {string} name
 * @param {string | number | boolean | null | undefined} value
 */
export function setAttribute(element, name, value) {
  const text = value === true ? "" : value === false || value == null ? null : String(value);
  if (element.getAttribute(name) === text) return;
  if (text === null) element.removeAttribute(name);
  else element.setAttribute(name, text);
}

/**
 * Sets the text, and leaves the DOM alone if nothing changes.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * @param {Element} element
 * @param {unknown} visible
 */
export function show(element, visible) {
  setAttribute(element, "hidden", !visible);
}

/**
 * Marks a button as having nothing to do. Unlike `disabled`, this lets it keep the focus, which
 * matters when its own click is what used it up.
 * @param {HTMLButtonElement} element
 * @param {unknown} available
 */
export function setAvailable(element, available) {
  setAttribute(element, "aria-disabled", available ? null : "true");
}

/**
 * @param {Child | Child[]} content
 * @param {() => unknown} action
 * @param {Props} [props]
 */
export function button(content, action, props = {}) {
  const element = h("button", { type: "button", class: "button", ...props }, ...[content].flat());
  element.addEventListener("click", () => {
    if (!element.hasAttribute("aria-disabled")) action();
  });
  return element;
}

let lastId = 0;

/** An id for labels and descriptions to refer to. */
export function uniqueId() {
  return `sg-${++lastId}`;
}
