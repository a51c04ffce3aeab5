/** @import { Store } from "../state/store.js" */
import { html, nothing } from "lit/html.js";
import { header } from "../panels/header.js";
import { shareDialog } from "../panels/share/dialog.js";
import { stage } from "../panels/stage/stage.js";
import { sidePanel } from "../panels/tabs.js";
import { open } from "../state/actions.js";
import { start } from "../state/engine.js";
import { modeOf, tabOf } from "../state/state.js";
import { wordFor } from "../state/words.js";
import { button, when } from "../ui/widgets.js";

const CROSS = /** @type {const} */ ({ label: "Dismiss", icon: "close", kind: "quiet square" });

/** The whole interface of one element. @param {Store} store */
export function workbench(store) {
  const { state } = store;
  const leave = () =>
    button({ ...wordFor(state, "present.leave"), icon: "close", kind: "quiet square leave" }, () =>
      store.set({ presenting: false }),
    );
  return html`<div class="workbench" tabindex="-1" data-tab=${tabOf(state) ?? nothing} data-mode=${modeOf(state)}
    ?data-comparing=${state.rival !== null}>
    ${header(store)}
    ${when(state.presenting, leave)}
    ${stage(store)} ${sidePanel(store)} ${when(state.problem, () => trouble(store))}
    ${state.sharing && shareDialog(store, state.sharing)}
    <div class="unseen" role="status">${state.announcement}</div>
    <div class="unseen" role="status" data-results>${state.summary}</div>
  </div>`;
}

/** Says what was refused or went wrong. @param {Store} store */
function trouble(store) {
  const { engine, problem } = store.state;
  const anyway = problem?.anyway;
  function dismiss() {
    store.set({ problem: null });
    if (engine === "failed") start(store);
  }
  return html`<div class="trouble">
    <p role="alert">${problem?.message}</p>
    ${anyway && button({ label: "Open anyway" }, () => open(store, anyway))}
    ${button(engine === "failed" ? { label: "Try again" } : CROSS, dismiss)}
  </div>`;
}
