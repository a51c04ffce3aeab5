// Pointers and keys, as every part of the figure takes them. What it takes, the host page never sees:
// a slide deck would otherwise turn its page.

/** @import { Pixel, Rect } from "../geometry.js" */

/** The style that lays an absolutely positioned element over a rectangle. @param {Rect} rect */
export function over({ x, y, width, height }) {
  return `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
}

/** @typedef {{clientX: number, clientY: number}} Pointer */

/**
 * From the window to an element's own pixels, also when a slide deck has scaled it.
 *
 * @param {HTMLElement} node
 * @returns {(pointer: Pointer) => Pixel}
 */
function locator(node) {
  const box = node.getBoundingClientRect();
  const scale = node.offsetWidth / box.width;
  return ({ clientX, clientY }) => [(clientX - box.left) * scale, (clientY - box.top) * scale];
}

/**
 * @param {HTMLElement} node
 * @param {Pointer} pointer
 */
export function pixelOf(node, pointer) {
  return locator(node)(pointer);
}

/**
 * Follows a pressed pointer until it is released, cancelled or lost.
 *
 * @param {HTMLElement} frame The element in whose pixels to report.
 * @param {PointerEvent} press
 * @param {(pixel: Pixel) => void} onMove
 * @param {() => void} [onEnd]
 * @returns {() => void} Ends the drag early.
 */
export function followPointer(frame, press, onMove, onEnd) {
  const node = /** @type {HTMLElement} */ (press.target);
  // Measured once, or it would shift with the page under the hand.
  const locate = locator(frame);
  const listening = new AbortController();
  const { signal } = listening;
  const end = () => {
    if (signal.aborted) return;
    listening.abort();
    onEnd?.();
  };
  /** @param {PointerEvent} event */
  const listener = (event) => {
    if (event.pointerId !== press.pointerId) return;
    // A release outside a frame may go unreported; the next move then has no button down.
    if (event.type === "pointermove" && event.buttons !== 0) onMove(locate(event));
    else end();
  };
  // On the window, since the node may leave the document in mid-drag.
  for (const type of /** @type {const} */ (["pointermove", "pointerup", "pointercancel"])) {
    window.addEventListener(type, listener, { signal, capture: true });
  }
  node.addEventListener("lostpointercapture", (event) => event.target === node && listener(event), {
    signal,
  });
  if (press.isTrusted) node.setPointerCapture(press.pointerId);
  return end;
}

/** The pixels that a pointer may stray before a click becomes a drag. @param {PointerEvent} press */
export const slackOf = ({ pointerType }) => (pointerType === "touch" ? 6 : 2);

/**
 * Listens for clicks and taps on the canvas, other than the end of a drag.
 *
 * @param {HTMLElement} node
 * @param {(pixel: Pixel, touch: boolean) => void} handle
 */
export function onTap(node, handle) {
  /** @type {PointerEvent | null} */
  let press = null;
  node.addEventListener("pointerdown", (event) => {
    press = event;
  });
  node.addEventListener("click", (click) => {
    if (!press || !(click.target instanceof HTMLCanvasElement)) return;
    const strayed = Math.hypot(click.clientX - press.clientX, click.clientY - press.clientY);
    if (strayed <= 2 * slackOf(press)) handle(pixelOf(node, click), press.pointerType === "touch");
  });
}

/** The arrow keys as steps on the screen. @type {Record<string, Pixel | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {KeyboardEvent} event */
function isShortcut(event) {
  return (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
}

/**
 * A listener for keys pressed on its own element. A key that `handle` takes, by returning true,
 * reaches neither the browser nor the page's own shortcuts.
 *
 * @param {(event: KeyboardEvent) => boolean} handle
 */
export function keys(handle) {
  return (/** @type {KeyboardEvent} */ event) => {
    if (event.target !== event.currentTarget || isShortcut(event) || !handle(event)) return;
    event.preventDefault();
    event.stopPropagation();
  };
}

/**
 * Keeps from the host the keys that fields and buttons use by themselves, and all touches but one
 * finger on a canvas, which is the page's to scroll or swipe by.
 *
 * @param {HTMLElement} root
 */
export function keepFromHost(root) {
  for (const type of /** @type {const} */ (["keydown", "keypress", "keyup"])) {
    root.addEventListener(type, (event) => {
      const { target, key } = event;
      const field = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
      const used = field
        ? key !== "Tab"
        : target instanceof HTMLButtonElement && (key === " " || key === "Enter");
      if (used && !isShortcut(event)) event.stopPropagation();
    });
  }
  let fingers = 0;
  for (const type of ["touchstart", "touchmove", "touchend", "pointerdown", "pointermove", "pointerup"]) {
    const keep = (/** @type {Event & Partial<TouchEvent & PointerEvent>} */ event) => {
      if (event.pointerType && event.pointerType !== "touch") return;
      fingers = event.touches?.length ?? fingers;
      if (fingers > 1 || event.isPrimary === false || !(event.target instanceof HTMLCanvasElement))
        event.stopPropagation();
    };
    root.addEventListener(type, keep, { passive: true });
  }
}
