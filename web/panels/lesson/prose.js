// A lesson's typeset text, whose terms light up what they stand for.

/** @import { Store } from "../../state/store.js" */
import { html, nothing } from "lit/html.js";
import { setCourse } from "../../state/lesson/actions.js";
import { effect } from "../../ui/widgets.js";

/** @param {EventTarget | null} target */
const termAt = (target) => (target instanceof Element && target.closest("[data-term]")) || null;

/** @param {Store} store @param {DocumentFragment | undefined} text */
export function prose(store, text) {
  if (!text) return nothing;

  /** @param {Element | null} term */
  function light(term) {
    const lit = term?.getAttribute("data-term")?.split("+") ?? [];
    if (String(lit) !== String(store.state.course.lit)) setCourse(store, { lit });
  }
  /** @param {PointerEvent} event */
  function onHover({ pointerType, type, target }) {
    if (pointerType !== "touch") light(type === "pointerover" ? termAt(target) : null);
  }
  /**
   * A finger has no hover: its tap gives the focus, and a second one takes it away.
   * @param {PointerEvent} event
   */
  function onTap({ pointerType, target }) {
    const term = /** @type {HTMLElement | null} */ (termAt(target));
    if (pointerType !== "touch" || !term) return;
    if (term.matches(":focus")) term.blur();
    else term.focus({ preventScroll: true });
  }
  /** @param {HTMLElement} element */
  const fill = (element) => element.replaceChildren(text.cloneNode(true));
  return html`<div class="prose" ${effect([text], fill)}
    @pointerover=${onHover} @pointerout=${onHover} @pointerup=${onTap}
    @mousedown=${(/** @type {Event} */ event) => termAt(event.target) && event.preventDefault()}
    @focusin=${(/** @type {Event} */ { target }) => light(termAt(target))} @focusout=${() => light(null)}></div>`;
}
