/** @import { Store } from "../state/store.js" */
/** @import { ButtonOptions } from "../ui/widgets.js" */
import { html } from "lit/html.js";
import { travel } from "../state/actions.js";
import { toggleCompare } from "../state/choices.js";
import { isHidden, isLocked } from "../state/parts.js";
import { button, when } from "../ui/widgets.js";
import { share } from "./share/dialog.js";
import { fileMenu } from "./share/file-menu.js";

/** @satisfies {Record<string, ButtonOptions>} */
const BUTTONS = {
  undo: { label: "Undo", hint: "Take back the last change.", icon: "undo", kind: "quiet square" },
  redo: { label: "Redo", hint: "Make it again.", icon: "redo", kind: "quiet square" },
  compare: {
    label: "Compare",
    hint: "Run a second method or selector beside this one.",
    icon: "compare",
    kind: "quiet wordy",
  },
  present: {
    label: "Present",
    hint: "Fill the screen, with large labels. A clicker's keys step.",
    icon: "present",
    kind: "quiet wordy roomy",
  },
  share: {
    label: "Share",
    hint: "A link to this scene, or a snippet for a course.",
    icon: "share",
    kind: "quiet wordy",
  },
};

/** The bar across the top. The host may fill its `title` and `actions` slots. @param {Store} store */
export function header(store) {
  const { state } = store;
  const { history, shown, rival } = state;
  /** @param {keyof typeof BUTTONS} name @param {unknown} available @param {() => unknown} act */
  function action(name, available, act) {
    const pressed = name === "compare" ? rival !== null : undefined;
    return when(!isHidden(state, name === "redo" ? "undo" : name), () =>
      button({ ...BUTTONS[name], available, pressed }, act),
    );
  }
  return html`<div class="header" ?hidden=${isHidden(state, "header")}>
    <slot name="title"><span class="wordmark">Spikegrid</span></slot>
    <div class="actions">
      ${action("undo", shown && history.past.length, () => travel(store, -1))}
      ${action("redo", history.future.length, () => travel(store, 1))}
      ${action("compare", shown && !isLocked(state, "compare"), () => toggleCompare(store))}
      ${action("present", shown, () => store.set({ presenting: true }))}
      ${when(!isHidden(state, "file"), () => fileMenu(store))}
      ${action("share", shown, () => share(store))}
      <slot name="actions"></slot>
    </div>
  </div>`;
}
