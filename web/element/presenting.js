// The mode for a lecture hall: the stage fills the screen, and a clicker walks through the run.

/** @import { Store } from "../state/store.js" */
import { turn } from "../state/lesson/actions.js";
import { isLocked } from "../state/parts.js";
import { pause, play, seek, step } from "../state/playback.js";
import { END, modeOf, START, tabOf } from "../state/state.js";
import { onChange } from "../ui/widgets.js";

/**
 * Keeps the screen in step with `presenting`. Where full screen is refused, the element fills the window.
 * @param {HTMLElement} host
 * @param {ShadowRoot} root
 * @param {Store} store
 */
export function followPresenting(host, root, store) {
  const isFull = () => host.matches(":fullscreen");
  host.addEventListener("fullscreenchange", () => isFull() || store.set({ presenting: false }));
  const follow = onChange((/** @type {boolean} */ presenting) => {
    if (presenting === host.hasAttribute("presenting")) return;
    host.toggleAttribute("presenting", presenting);
    if (presenting) host.requestFullscreen?.().catch(() => {});
    else if (isFull()) document.exitFullscreen();
    const next = root.querySelector(presenting ? ".workbench" : ".header .roomy");
    if (next instanceof HTMLElement) next.focus({ preventScroll: true });
  });
  store.subscribe(({ presenting }) => follow(presenting));
}

/**
 * Clickers send PageDown and PageUp or arrows, and F5 or a full stop from their third and fourth buttons.
 * @param {Store} store
 * @param {KeyboardEvent} event
 * @param {boolean} isTaken Whether the control with the focus has a use for the key.
 */
export function onClickerKey(store, event, isTaken) {
  const { state } = store;
  const { key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || (isTaken && !/^(Page|Escape|F5)/.test(key))) return;
  const plays = !isLocked(state, "playback") && ["watch", "phases"].includes(modeOf(state));
  const by = /^(PageDown|ArrowRight|ArrowDown| )$/.test(key)
    ? 1
    : /^(PageUp|ArrowLeft|ArrowUp)$/.test(key)
      ? -1
      : 0;
  if (key === "Escape") store.set({ presenting: false });
  else if (by !== 0 && tabOf(state) === "lesson") turn(store, by);
  else if (!plays) return;
  else if (by !== 0) step(store, by);
  else if (key === "Home" || key === "End") seek(store, key === "Home" ? START : END);
  else if (key === "F5" || key === "." || key === "b") (state.playing ? pause : play)(store);
  else return;
  event.preventDefault();
}
