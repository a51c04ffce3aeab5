/** @import { Session } from "../state/session.js" */
/** @import { State } from "../state/store.js" */
/** @import { Context, Part } from "./context.js" */
import { summarise } from "../results/status.js";
import { createStage } from "../stage/stage.js";
import { Choices } from "../state/choices.js";
import { isSettled, onChange } from "../state/store.js";
import { h, layOutApart, setText } from "../ui/dom.js";
import { createHeader } from "./header.js";
import { acceptInput } from "./intake.js";
import { createSidePanel } from "./side-panel.js";
import { createTrouble } from "./trouble.js";

/** How long results must rest before they are read out, so that a held arrow key is not a flood. */
const ANNOUNCE_AFTER_MS = 400;

/** Under a dragged handle, digits change no faster than they can be read, which leaves the frame to the picture. */
const DIGITS_EVERY_MS = 125;

/**
 * The whole interface of one element.
 * @param {Session} session
 * @param {EventTarget} reach Where its shortcuts and pastes are heard.
 * @returns {Required<Part>}
 */
export function createWorkbench(session, reach) {
  const actions = h("div", { class: "unseen", role: "status" });
  const results = h("div", { class: "unseen", role: "status", "data-results": true });
  const choices = new Choices(session);

  /** @type {Context} */
  const context = {
    session,
    choices,
    figures: () => stage.figures(),
    zoomTo(position) {
      stage.figures()[0].zoomTo(position);
      // On a phone the table lies below the picture. An embed leaves its host's scroll alone.
      if (reach === document && window === top) stage.element.scrollIntoView({ block: "nearest" });
    },
    focusTab: () => side.focus(),
    announce: (text) => setText(actions, text),
  };
  const header = createHeader(context);
  const stage = createStage(context);
  const side = createSidePanel(context);
  const parts = [header, stage, side, createTrouble(context)];
  const element = h("div", { class: "workbench" }, ...parts.map((part) => part.element), actions, results);

  const listening = new AbortController();
  acceptInput({ zone: element, reach, signal: listening.signal }, session, side.ownData);

  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const announceResults = onChange((/** @type {State["runs"] | null} */ settled) => {
    clearTimeout(timer);
    if (settled) timer = setTimeout(() => setText(results, summarise(session.state)), ANNOUNCE_AFTER_MS);
  });

  /** @param {State} state */
  function renderAll(state) {
    for (const part of parts) part.render(state);
    choices.render(state);
    announceResults(isSettled(state) ? state.runs : null);
  }

  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let digits;
  function renderDigits() {
    digits = undefined;
    renderAll(session.state);
    // In a drag a frame or a drawing always comes next, and the layout would be added to it.
    element.getClientRects();
  }

  return {
    element,
    render(state) {
      if (stage.figures().some((figure) => figure.dragging)) {
        stage.draw(state);
        digits ??= setTimeout(renderDigits, DIGITS_EVERY_MS);
      } else {
        clearTimeout(digits);
        digits = undefined;
        layOutApart(element);
        renderAll(state);
      }
    },
    refreshTheme() {
      for (const part of parts) part.refreshTheme?.();
    },
    dispose() {
      listening.abort();
      clearTimeout(timer);
      clearTimeout(digits);
      for (const part of parts) part.dispose?.();
      element.remove();
    },
  };
}
