// Small Lit templates. Strings in them become text nodes, so a user's text is never read as markup.

/** @import { ElementPart } from "lit/directive.js" */
/** @import { IconName } from "./icons.js" */
import { AsyncDirective, directive } from "lit/async-directive.js";
import { html, noChange, nothing } from "lit/html.js";
import { icon } from "./icons.js";

/**
 * @typedef {object} ButtonOptions
 * @property {string} label
 * @property {string} [hint] Its one-line explanation.
 * @property {IconName} [icon]
 * @property {string} [kind] Classes: "quiet", "primary"; "square" and "round" show the icon alone.
 * @property {string} [name] For screen readers, in place of the label.
 * @property {unknown} [available] Unlike a disabled button, one that is not keeps the focus.
 * @property {boolean} [pressed]
 */

/** @param {ButtonOptions} options @param {(event: Event) => unknown} action */
export function button(options, action) {
  const { label, hint, kind = "", pressed } = options;
  const available = !("available" in options) || options.available;
  const bare = /square|round/.test(kind);
  return html`<button
    type="button"
    class="button ${kind}"
    title=${(bare && hint ? `${label}. ${hint}` : hint || (bare && label)) || nothing}
    aria-label=${options.name ?? (bare ? label : nothing)}
    aria-pressed=${pressed ?? nothing}
    aria-disabled=${available ? nothing : "true"}
    @click=${(/** @type {Event} */ event) => available && action(event)}
  >${options.icon && icon(options.icon)}${bare ? nothing : html`<span>${label}</span>`}</button>`;
}

/**
 * A section that unfolds.
 * @param {string} title
 * @param {unknown} content
 * @param {(open: boolean) => unknown} [onToggle]
 */
export const fold = (title, content, onToggle) =>
  html`<details class="fold"
    @toggle=${(/** @type {{target: HTMLDetailsElement}} */ { target }) => onToggle?.(target.open)}>
    <summary>${title}</summary>
    <div class="stack">${content}</div>
  </details>`;

/** Something, or nothing. @param {unknown} condition @param {() => unknown} content */
export const when = (condition, content) => (condition ? content() : nothing);

class Effect extends AsyncDirective {
  /** @type {unknown[] | undefined} */
  #inputs;

  /** @param {unknown[]} _inputs @param {(element: any) => unknown} _action */
  render(_inputs, _action) {
    return noChange;
  }

  /** @param {ElementPart} part @param {Parameters<Effect["render"]>} values */
  update({ element }, [inputs, action]) {
    if (!this.#inputs?.every((value, i) => Object.is(value, inputs[i]))) action(element);
    this.#inputs = inputs;
    return noChange;
  }
}

/** On an element: acts on it whenever an input differs from the last render's. */
export const effect = directive(Effect);

/** @typedef {{update: (...inputs: any[]) => unknown, dispose?: () => void}} Widget */

class Mount extends AsyncDirective {
  /** @type {Widget | undefined} */
  #widget;

  /** @param {(element: HTMLElement) => Widget} _create @param {unknown[]} _inputs */
  render(_create, ..._inputs) {
    return noChange;
  }

  /** @param {ElementPart} part @param {Parameters<Mount["render"]>} values */
  update({ element }, [create, ...inputs]) {
    this.#widget ??= create(/** @type {HTMLElement} */ (element));
    this.#widget.update(...inputs);
    return noChange;
  }

  disconnected() {
    this.#widget?.dispose?.();
    this.#widget = undefined;
  }
}

/**
 * On an element: gives it to a widget that draws for itself, updates that at each render, and disposes of it.
 */
export const mount = directive(Mount);

/**
 * Wraps a function so that it runs only when an argument differs from the last call's.
 * @template {unknown[]} Inputs
 * @param {(...inputs: Inputs) => unknown} action
 * @returns {(...inputs: Inputs) => void}
 */
export function onChange(action) {
  /** @type {Inputs | undefined} */
  let last;
  return (...inputs) => {
    if (last?.every((value, i) => Object.is(value, inputs[i]))) return;
    last = inputs;
    action(...inputs);
  };
}
