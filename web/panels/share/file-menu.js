/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { openScene } from "../../state/files.js";
import { isLocked } from "../../state/parts.js";
import { icon } from "../../ui/icons.js";
import { button, when } from "../../ui/widgets.js";
import { EXPORTS, save } from "./exports.js";

/** Closes the menu that an event came from, and gives it. @param {Event} event */
function close({ currentTarget }) {
  const menu = /** @type {HTMLDetailsElement} */ (/** @type {Element} */ (currentTarget).closest("details"));
  menu.open = false;
  menu.querySelector("summary")?.focus({ preventScroll: true });
  return menu;
}

/** @param {FocusEvent & {currentTarget: HTMLDetailsElement}} event */
function closeIfLeft({ currentTarget: menu, relatedTarget }) {
  if (!(relatedTarget instanceof Node && menu.contains(relatedTarget))) menu.open = false;
}

/** @param {KeyboardEvent & {currentTarget: HTMLDetailsElement}} event */
function closeOnEscape(event) {
  if (event.key !== "Escape" || !event.currentTarget.open) return;
  event.preventDefault();
  close(event);
}

/** The menu that opens a scene, saves it, and exports the answer. @param {Store} store */
export function fileMenu(store) {
  const { Scene, ...results } = EXPORTS;
  const saver = (/** @type {Parameters<typeof save>[1]} */ kind) => (/** @type {Event} */ event) =>
    close(event) && save(store, kind);
  const rows = Object.entries(results).map(
    ([what, formats]) =>
      html`<div class="row export"><span>${what}</span>${Object.entries(formats).map(([label, kind]) =>
        button({ label, name: `Export ${what.toLowerCase()} as ${label}` }, saver(kind)),
      )}</div>`,
  );
  /** @param {{target: HTMLInputElement}} event */
  function onFile({ target }) {
    const [file] = target.files ?? [];
    if (file) openScene(store, file);
    target.value = "";
  }
  // The sheet is focusable, so that a click between its buttons does not count as leaving.
  return html`<details class="menu" @keydown=${closeOnEscape} @focusout=${closeIfLeft}>
    <summary class="button quiet wordy" title="Open or save a scene, and export the answer."
      >${icon("file")}<span>File</span></summary>
    <div class="sheet" tabindex="-1">
      ${when(!isLocked(store.state, "presets"), () =>
        button({ label: "Open a scene…", kind: "quiet item" }, (event) =>
          close(event).querySelector("input")?.click(),
        ),
      )}
      <fieldset ?disabled=${store.state.runs.length === 0}>
        ${button({ label: "Save the scene", kind: "quiet item" }, saver(Scene.JSON))}<hr>${rows}
      </fieldset>
      <input type="file" name="scene" accept=".json,application/json" hidden @change=${onFile}>
    </div>
  </details>`;
}
