// What the sections of the data panel share.

/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { numberBox } from "../../ui/fields.js";
import { capitalise } from "../../ui/format.js";
import { effect, when } from "../../ui/widgets.js";

/** What every control of an option has: a refusal marks it. @param {Store} store @param {string} name @param {string} label @param {string} hint */
export const fieldOf = (store, name, label, hint) => ({
  id: `data-${name}`,
  label,
  hint,
  invalid: store.state.problem?.field === name,
  optional: true,
  onUnreadable: () => store.report({ message: `${label} needs a number.`, field: name }),
});

/** @param {Record<string, string>} texts By value. */
export const choicesOf = (texts) => Object.entries(texts).map(([value, text]) => ({ value, text }));

/**
 * Two boxes, either of which may be empty.
 * @param {ReturnType<typeof fieldOf>} field @param {(number | undefined)[]} ends @param {(end: number, value: number | null) => unknown} onEnd
 */
export function rangeField(field, ends, onEnd) {
  const boxes = ["from", "to"].map((word, end) => {
    const own = {
      id: `${field.id}-${word}`,
      label: `${field.label} ${word}`,
      placeholder: word,
      value: ends[end],
    };
    return numberBox({ ...field, ...own, onValue: (value) => onEnd(end, value) }, true);
  });
  return html`<div class="data-range" title=${field.hint}><span>${field.label}</span>${boxes}</div>`;
}

/** A section that unfolds by itself when one of its controls would mend an error. @param {string} title @param {boolean} wanted @param {unknown} content */
export const foldFor = (title, wanted, content) =>
  html`<details class="fold" ${effect([wanted], (fold) => wanted && Object.assign(fold, { open: true }))}>
    <summary>${title}</summary>
    <div class="stack">${content}</div>
  </details>`;

/** @param {string[] | undefined} notes */
export const noteList = (notes) =>
  when(
    notes?.length,
    () => html`<ul class="data-notes hint">${notes?.map((note) => html`<li>${sentence(note)}</li>`)}</ul>`,
  );

/** A note of Go's, which leaves the capital and the full stop to whoever prints it. @param {string} text */
export const sentence = (text) => (/^[a-z]{2}/.test(text) ? capitalise(text) : text).replace(/\.?$/, ".");
