/** @import { DataPanel } from "../data/panel.js" */
/** @import { Session } from "../state/session.js" */
import { openScene } from "../share/files.js";
import { openTabs } from "../state/store.js";
import { setAttribute } from "../ui/dom.js";

/**
 * Takes the undo shortcuts, dropped files and pasted text. A scene is opened, and anything else is
 * the user's data.
 * @param {{zone: HTMLElement, reach: EventTarget, signal: AbortSignal}} where Files are dropped on
 *   `zone`; keys and pastes are heard on `reach`, until `signal` is aborted.
 * @param {Session} session
 * @param {() => Pick<DataPanel, "open" | "paste">} ownData
 */
export function acceptInput({ zone, reach, signal }, session, ownData) {
  /** @param {File | string} input */
  function take(input) {
    const isScene =
      typeof input === "string" ? input.trimStart().startsWith("{") : /\.json$/i.test(input.name);
    if (isScene || !openTabs(session.state).includes("data")) return openScene(session, new Blob([input]));
    session.store.set({ tab: "data" });
    return typeof input === "string" ? ownData().paste(input) : ownData().open(input);
  }

  const welcome = () => !session.state.locked.has("presets");

  zone.addEventListener("dragover", (event) => {
    if (!welcome() || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setAttribute(zone, "data-dropping", true);
  });
  zone.addEventListener("dragleave", () => setAttribute(zone, "data-dropping", false));
  zone.addEventListener("drop", (event) => {
    setAttribute(zone, "data-dropping", false);
    const [file] = event.dataTransfer?.files ?? [];
    if (!welcome() || !file) return;
    event.preventDefault();
    take(file);
  });

  /** @param {Event} event */
  function onPaste(event) {
    if (
      !(event instanceof ClipboardEvent) ||
      !welcome() ||
      isIn(event, "textarea, [type=text], [type=number]")
    )
      return;
    const input = event.clipboardData?.getData("text/plain") || event.clipboardData?.files[0];
    if (!input) return;
    event.preventDefault();
    take(input);
  }

  /** @param {Event} event */
  function onKey(event) {
    if (!(event instanceof KeyboardEvent) || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || isIn(event, "textarea, [type=text]")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) session.redo();
    else session.undo();
  }

  reach.addEventListener("paste", onPaste, { signal });
  reach.addEventListener("keydown", onKey, { signal });
}

/**
 * @param {Event} event
 * @param {string} selector
 */
function isIn(event, selector) {
  const [target] = event.composedPath();
  return target instanceof Element && target.matches(selector);
}
