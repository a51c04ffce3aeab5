// Pointers and keys, as every part of the figure takes them.

/** @import { Pixel, Rect } from "../geometry.js" */

/**
 * Lays an absolutely positioned element over a rectangle.
 *
 * @param {HTMLElement} node
 * @param {Rect} rect
 */
export function cover(node, { x, y, width, height }) {
  Object.assign(node.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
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

/** Whether an element is shown at its own size, and not scaled by a slide deck or a pinch. @param {HTMLElement} node */
function isUnscaled(node) {
  return Math.abs(node.getBoundingClientRect().width * (visualViewport?.scale ?? 1) - node.offsetWidth) < 1;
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
  // Measured once: doing so at each move would force a layout, and shift with the page under the hand.
  const locate = locator(frame);
  frame.toggleAttribute("data-unscaled", isUnscaled(frame));
  const listening = new AbortController();
  const { signal } = listening;
  const end = () => {
    if (signal.aborted) return;
    listening.abort();
    frame.removeAttribute("data-unscaled");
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

/** The arrow keys as steps on the screen. @type {Record<string, Pixel | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Listens for keys pressed on the node itself. A key that `handle` takes, by returning true,
 * reaches neither the browser nor the page's own shortcuts.
 *
 * @param {HTMLElement} node
 * @param {(event: KeyboardEvent) => boolean} handle
 */
export function onKeys(node, handle) {
  node.addEventListener("keydown", (event) => {
    const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (event.target !== node || shortcut || !handle(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}
