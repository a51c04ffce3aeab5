// The rows of a form. Each shows the value that it is given, and reports a new one.

import { live } from "lit/directives/live.js";
import { html, nothing } from "lit/html.js";
import { formatInput } from "./format.js";
import { effect, when } from "./widgets.js";

/** Positions of a slider that does not count whole numbers. */
const NOTCHES = 200;

/**
 * @typedef {object} Field
 * @property {string} id Unique in the element.
 * @property {string} [name] The input's; its id by default.
 * @property {string} label
 * @property {string} [symbol]
 * @property {string} [hint] Its one-line explanation.
 * @property {boolean} [disabled]
 * @property {boolean} [invalid] A number that was refused stays in its box, so that it can be put right.
 */

/**
 * @typedef {object} NumberField
 * @property {number | undefined} value
 * @property {[number, number, number?]} [range] The ends and step of a slider; any number can be typed.
 * @property {boolean} [log]
 * @property {boolean} [whole]
 * @property {boolean} [optional] Whether the box may be empty.
 * @property {string} [placeholder] What an empty one shows; "auto" by default.
 * @property {(value: number | null, live: boolean) => unknown} onValue Null if empty; `live` while the slider is held.
 * @property {() => unknown} onUnreadable
 */

/** @typedef {{value: string, text: string, refused?: string}} Choice */

/** @param {Field} field @param {string} kind @param {unknown} control */
const row = ({ id, label, symbol, hint }, kind, control) =>
  html`<div class="field field-${kind}" title=${hint || nothing}>
    <label for=${id}>${label}${when(symbol, () => html` <var>${symbol}</var>`)}</label>
    ${control}
    <p class="hint" id="${id}-hint">${hint}</p>
  </div>`;

/** @param {Field & {choices: Choice[], value: unknown, onPick: (value: string) => unknown}} field */
export function choiceField(field) {
  const { id, name = id, choices, value, disabled, invalid, onPick } = field;
  const option = (/** @type {Choice} */ choice) =>
    html`<option value=${choice.value} title=${choice.refused ?? nothing} ?disabled=${Boolean(choice.refused)}
      .selected=${live(choice.value === value)}>${choice.text}</option>`;
  return row(
    field,
    "choice",
    html`<select id=${id} name=${name} aria-describedby="${id}-hint" aria-invalid=${invalid || nothing}
      ?disabled=${disabled}
      @change=${(/** @type {{target: HTMLSelectElement}} */ { target }) => onPick(target.value)}
    >${choices.map(option)}</select>`,
  );
}

/** @param {Field & {value: unknown, onPick: (value: boolean) => unknown}} field */
export function flagField(field) {
  const { id, name = id, value, disabled, onPick } = field;
  return row(
    field,
    "flag",
    html`<input type="checkbox" id=${id} name=${name} aria-describedby="${id}-hint" ?disabled=${disabled}
      .checked=${live(Boolean(value))}
      @change=${(/** @type {{target: HTMLInputElement}} */ { target }) => onPick(target.checked)}>`,
  );
}

/** A box for a number, and beside it a slider if there is a range. @param {Field & NumberField} field */
export const numberField = (field) =>
  row(field, "number", [field.range && slider(field, field.range), numberBox(field)]);

/**
 * The box alone.
 * @param {Field & NumberField} field
 * @param {boolean} [unlabelled] Whether no label element names it.
 */
export function numberBox(field, unlabelled) {
  const { id, name = id, label, value, whole, optional, disabled, invalid } = field;
  const text = value === undefined ? "" : formatInput(value);
  /** @param {{target: HTMLInputElement}} event */
  function onChange({ target }) {
    if (Number.isFinite(target.valueAsNumber)) field.onValue(target.valueAsNumber, false);
    else if (optional && !target.validity.badInput) field.onValue(null, false);
    else field.onUnreadable();
  }
  return html`<input type="number" id=${id} name=${name} step=${whole ? 1 : "any"}
    placeholder=${optional ? (field.placeholder ?? "auto") : nothing}
    aria-label=${unlabelled ? label : nothing} aria-describedby=${unlabelled ? nothing : `${id}-hint`}
    aria-invalid=${invalid || nothing} ?disabled=${disabled} @change=${onChange}
    ${effect([text, invalid], (box) => invalid || Object.assign(box, { value: text }))}>`;
}

/** @param {Field & NumberField} field @param {[number, number, number?]} usual */
function slider({ label, symbol, value, log, whole, disabled, onValue }, [low, high, step]) {
  const [toTrack, fromTrack] = log ? [Math.log10, (/** @type {number} */ x) => 10 ** x] : [Number, Number];
  /** @param {HTMLInputElement} input */
  function read(input) {
    const exact = fromTrack(input.valueAsNumber);
    return whole ? Math.round(exact) : Number(exact.toPrecision(3));
  }
  /**
   * The track is widened for a value beyond its usual ends, but not under the hand.
   * @param {HTMLInputElement} input
   */
  function place(input) {
    if (read(input) !== value || !input.max) {
      const shown = value ?? Math.sqrt(low * high);
      const margin = log ? 100 : 2;
      const min = toTrack(shown >= low ? low : log ? shown / margin : shown);
      const max = toTrack(shown <= high ? high : shown * margin);
      // A hair less, or rounding could put the last notch past the end.
      Object.assign(input, {
        min,
        max,
        step: step ?? (whole && !log ? 1 : ((max - min) / NOTCHES) * (1 - 1e-9)),
      });
      input.value = String(toTrack(shown));
    }
    const done = (input.valueAsNumber - Number(input.min)) / (Number(input.max) - Number(input.min));
    input.style.setProperty("--done", done.toFixed(3));
  }
  /** @param {HTMLInputElement} input @param {boolean} held */
  function slide(input, held) {
    input.toggleAttribute("data-held", held);
    onValue(read(input), held);
  }
  /** A slider let go where it began fires no change. @param {{target: HTMLInputElement}} event */
  const letGo = ({ target }) => setTimeout(() => target.hasAttribute("data-held") && slide(target, false));
  return html`<input type="range" aria-label="${[label, symbol].join(" ").trim()} slider" ?disabled=${disabled}
    aria-valuetext=${value === undefined ? "automatic" : formatInput(value)}
    @input=${(/** @type {{target: HTMLInputElement}} */ { target }) => slide(target, true)}
    @change=${(/** @type {{target: HTMLInputElement}} */ { target }) => slide(target, false)}
    @pointerup=${letGo} ${effect([value, low, high, step], place)}>`;
}
