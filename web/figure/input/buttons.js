import { html, nothing } from "lit/html.js";

const ICONS = {
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  zoomIn: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14M7 5v4M5 7h4",
  zoomOut: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14M5 7h4",
  whole: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  target: "M12.5 8a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM8 1v4M8 11v4M1 8h4M11 8h4",
  flip: "M8 2.5v7M4.5 6h7M4.5 13h7",
  bin: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  cut: "M3.5 6V3.5h9V6M3.5 10v2.5h9V10M1 8h14",
  turn: "M13 8a5 5 0 1 1-1.6-3.7M12 1.5v3H9",
  legend: "M2.5 4h1M6.5 4h7M2.5 8h1M6.5 8h7M2.5 12h1M6.5 12h7",
  enlarge: "M9.5 3H13v3.5M13 3 9 7M6.5 13H3V9.5M3 13l4-4",
  shrink: "M12.5 7H9V3.5M9 7l4-4M3.5 9H7v3.5M7 9l-4 4",
};

/**
 * A button that shows an icon. One with nothing to do keeps the focus, which matters when its own
 * click is what used it up.
 *
 * @param {string} name Its accessible name, and its tooltip unless `help` is.
 * @param {keyof typeof ICONS} icon
 * @param {() => void} action
 * @param {{captioned?: boolean, available?: boolean, pressed?: boolean, help?: string}} [state]
 */
export function iconButton(name, icon, action, { captioned, available = true, pressed, help = name } = {}) {
  return html`<button type="button" class="sg-figure-button" title=${help} aria-label=${name}
    aria-disabled=${available ? nothing : "true"} aria-pressed=${pressed ?? nothing}
    @click=${() => available && action()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${ICONS[icon]} /></svg>${captioned ? html`<span>${name}</span>` : nothing}</button>`;
}

/**
 * A row of buttons of which one is pressed.
 *
 * @template {string | number} T
 * @param {string} name The group's accessible name.
 * @param {[T, string, string?][]} choices Values, their labels and their tooltips.
 * @param {T} chosen
 * @param {(value: T) => void} choose
 */
export function segmented(name, choices, chosen, choose) {
  return html`<div class="sg-segmented" role="group" aria-label=${name}>${choices.map(
    ([value, label, help]) =>
      html`<button type="button" aria-pressed=${value === chosen} title=${help ?? nothing} @click=${() => choose(value)}>${label}</button>`,
  )}</div>`;
}
