// What comes in from outside the controls: dropped files, pastes and shortcuts. And what must not get out.

/** @import { Store } from "../state/store.js" */
import { travel } from "../state/actions.js";
import { openAny } from "../state/files.js";
import { isLocked } from "../state/parts.js";
import { onClickerKey } from "./presenting.js";

const TYPING = "textarea, [type=text], [type=number]";

/** The parts that do something with a moving finger. */
const TOUCHED = ".picture, .charts, .tab-sheet, dialog, input, select";

/**
 * @param {HTMLElement} host
 * @param {ShadowRoot} root
 * @param {Store} store
 * @param {AbortSignal} signal Ends the listening.
 */
export function listen(host, root, store, signal) {
  /**
   * @type {<E extends Event>(target: EventTarget, types: string, listener: (event: E) => unknown) => void}
   */
  const on = (target, types, listener) => {
    for (const type of types.split(" "))
      target.addEventListener(type, /** @type {EventListener} */ (listener), {
        signal,
        passive: type.startsWith("touch"),
      });
  };
  const welcome = () => !isLocked(store.state, "presets");
  const highlight = (/** @type {boolean} */ on) =>
    root.firstElementChild?.toggleAttribute("data-dropping", on);

  on(root, "dragover", (/** @type {DragEvent} */ event) => {
    if (!welcome() || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  on(root, "dragleave drop", () => highlight(false));
  on(root, "drop", (/** @type {DragEvent} */ event) => {
    const [file] = event.dataTransfer?.files ?? [];
    if (!welcome() || !file) return;
    event.preventDefault();
    openAny(store, file);
  });

  const reach = host.hasAttribute("page") ? document : root;
  on(reach, "paste", (/** @type {ClipboardEvent} */ event) => {
    const input = event.clipboardData?.getData("text/plain") || event.clipboardData?.files[0];
    if (!input || !welcome() || isIn(event, TYPING)) return;
    event.preventDefault();
    openAny(store, input);
  });

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.defaultPrevented) return;
    const key = event.key.toLowerCase();
    const isUndo = (event.ctrlKey || event.metaKey) && !event.altKey && (key === "z" || key === "y");
    if (isUndo && !isIn(event, "textarea, [type=text]")) {
      event.preventDefault();
      travel(store, key === "y" || event.shiftKey ? 1 : -1);
    } else if (store.state.presenting) onClickerKey(store, event, usesKey(event));
  }
  on(root, "keydown", onKey);
  if (reach === document) on(document, "keydown", onKey);

  // A deck or a manual around the element sees only its host, and would take these for its own shortcuts and swipes.
  on(root, "keydown keypress keyup", (/** @type {KeyboardEvent} */ event) => {
    if (event.defaultPrevented || usesKey(event)) event.stopPropagation();
  });
  on(
    root,
    "pointerdown pointermove pointerup touchstart touchmove touchend",
    (/** @type {PointerEvent} */ event) => {
      if (event.pointerType !== "mouse" && isIn(event, TOUCHED)) event.stopPropagation();
    },
  );

  // A tooltip is out of reach of keys and fingers, so the stage repeats it.
  on(root, "pointerover focusin", (event) => {
    const help = targetOf(event)?.closest("[title]")?.getAttribute("title") ?? "";
    if (help !== store.state.help) store.set({ help });
  });
  on(host, "pointerleave focusout", (/** @type {PointerEvent} */ { pointerType }) => {
    if (pointerType !== "touch" && store.state.help) store.set({ help: "" });
  });
}

/**
 * Whether the browser does something with a key in the control that has the focus.
 * @param {KeyboardEvent} event
 */
function usesKey(event) {
  const { key } = event;
  if (key === "Tab" || event.ctrlKey || event.metaKey) return false;
  if (isIn(event, `${TYPING}, select, dialog`)) return true;
  if (isIn(event, "[type=range], [type=radio]") && /^(Arrow|Page|Home|End)/.test(key)) return true;
  if (targetOf(event)?.matches(".tab-sheet, .lesson-page") && /^(Arrow(Up|Down)|Page|Home|End| )/.test(key))
    return true;
  return isIn(event, "button, summary, input, a") && (key === " " || key === "Enter");
}

/** @param {Event} event */
function targetOf(event) {
  const [target] = event.composedPath();
  return target instanceof Element ? target : null;
}

/** @param {Event} event @param {string} selector */
const isIn = (event, selector) => Boolean(targetOf(event)?.closest(selector));
