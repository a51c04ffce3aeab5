/** @import { Store } from "../state/store.js" */
/** @import { ButtonOptions } from "../ui/widgets.js" */
import { html } from "lit/html.js";
import { travel } from "../state/actions.js";
import { toggleCompare } from "../state/choices.js";
import { isHidden, isLocked } from "../state/parts.js";
import { button, when } from "../ui/widgets.js";
import { share } from "./share/dialog.js";
import { fileMenu } from "./share/file-menu.js";

/** The bar across the top. The host may fill its `title` and `actions` slots. @param {Store} store */
export function header(store) {
  const { state } = store;
  const { history, shown, rival } = state;
  /** @param {string} part @param {ButtonOptions} options @param {() => unknown} action */
  const action = (part, options, action) =>
    when(!isHidden(state, part), () => button({ kind: "quiet wordy", ...options }, action));
  const compare = {
    label: "Compare",
    hint: "Run a second method or selector beside this one.",
    pressed: rival !== null,
    available: shown && !isLocked(state, "compare"),
  };
  return html`<div class="header" ?hidden=${isHidden(state, "header")}>
    <slot name="title"><span class="wordmark">Spikegrid</span></slot>
    <div class="actions">
      ${action("undo", { label: "Undo", hint: "Take back the last change.", icon: "undo", kind: "quiet square", available: shown && history.past.length }, () => travel(store, -1))}
      ${action("undo", { label: "Redo", hint: "Make it again.", icon: "redo", kind: "quiet square", available: history.future.length }, () => travel(store, 1))}
      ${action("compare", { ...compare, icon: "compare" }, () => toggleCompare(store))}
      ${action("present", { label: "Present", hint: "Fill the screen, with large labels. A clicker's keys step.", icon: "present", kind: "quiet wordy roomy", available: shown }, () => store.set({ presenting: true }))}
      ${when(!isHidden(state, "file"), () => fileMenu(store))}
      ${action("share", { label: "Share", hint: "A link to this scene, or a snippet for a course.", icon: "share", available: shown }, () => share(store))}
      <slot name="actions"></slot>
    </div>
  </div>`;
}
