// What page.js runs in the page. Each function is sent there by itself, and so uses nothing around it.

/** @import { Result, Scene } from "../web/solver/types.js" */

/**
 * Fires "answer" at each converged frame from a worker. The element's own
 * status will not do for that, as it says "running" whenever the next position is being solved.
 */
export function watch() {
  window.Worker = class extends Worker {
    /** @param {ConstructorParameters<typeof Worker>} args */
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data: { value } }) => {
        if (value?.frame?.status !== "converged") return;
        window.dispatchEvent(new CustomEvent("answer", { detail: value }));
      });
    }
  };
}

/** Resolves once the element matches a selector. @param {string} selector @returns {Promise<void>} */
export function until(selector) {
  const grid = /** @type {Element} */ (document.querySelector("spike-grid"));
  return new Promise((resolve, reject) => {
    const check = () => grid.matches(selector) && resolve();
    new MutationObserver(check).observe(grid, { attributes: true });
    setTimeout(() => reject(new Error(`The element does not come to match ${selector}`)), 120_000);
    check();
  });
}

/** Picks the first handle for `circle`. @returns Where it is, if there is one. */
export function findHandle() {
  const root = document.querySelector("spike-grid")?.shadowRoot;
  window.handle = [...(root?.querySelectorAll("[aria-label]") ?? [])].find((node) =>
    /^(Spike|Point) 1\b/.test(node.ariaLabel ?? ""),
  );
  return /** @type {DOMRect | undefined} */ (window.handle?.getBoundingClientRect().toJSON());
}

/**
 * Moves the pressed pointer round a circle, once per frame. A frame counts if a canvas
 * has been painted for it after the element changed to a converged result that no frame has shown.
 * @param {{x: number, y: number, seconds: number}} press
 * @returns {Promise<{share: number, lags: number[]}>} The share of a 60 Hz display's frames that
 *   count, and for each of them the time since the frame in which the pointer was at that place.
 */
export async function circle({ x, y, seconds }) {
  const grid = /** @type {Element & {scene: Scene, result: Result}} */ (document.querySelector("spike-grid"));
  /** @param {Scene} scene */
  const placeOf = ({ spikes, axes, measurements }) =>
    JSON.stringify([
      spikes?.[0]?.position,
      spikes?.[0]?.weight,
      axes?.[0]?.positions,
      ...(measurements ?? []),
    ]);
  /** When the pointer was last at each place. @type {Map<string, number>} */
  const asked = new Map();
  /** The place of each converged result, by its objective. @type {Map<number, string>} */
  const answered = new Map();
  /** For each frame that counts, how long before it its place was asked for. @type {number[]} */
  const lags = [];
  /** When the newest result was asked for, until it is painted; and after that until it is shown. */
  let [fresh, painted] = [Number.NaN, Number.NaN];
  window.addEventListener("answer", (event) => {
    const { setup, frame } = /** @type {CustomEvent} */ (event).detail;
    if (setup) answered.set(frame.objective, placeOf(setup.scene));
  });
  grid.addEventListener("change", () => {
    fresh = asked.get(answered.get(grid.result.objective) ?? "") ?? Number.NaN;
  });
  const canvas = CanvasRenderingContext2D.prototype;
  canvas.stroke = new Proxy(canvas.stroke, {
    apply(stroke, context, args) {
      if (fresh >= 0) [fresh, painted] = [Number.NaN, fresh];
      return Reflect.apply(stroke, context, args);
    },
  });
  // A change of size is observed after all the frame's callbacks, and before its pixels are made.
  const probe = document.body.appendChild(document.createElement("div"));
  probe.style.cssText = "position: fixed; contain: strict; height: 1px; visibility: hidden";
  new ResizeObserver(() => {
    if (painted >= 0) lags.push(Number(document.timeline.currentTime) - painted);
    painted = Number.NaN;
  }).observe(probe);

  const nextFrame = () => new Promise(requestAnimationFrame);
  const start = await nextFrame();
  for (let now = start; now - start < 1000 * seconds; now = await nextFrame()) {
    const angle = (now - start) / 300;
    const at = { clientX: x + 40 * Math.sin(angle), clientY: y + 40 * (1 - Math.cos(angle)) };
    const pointer = { pointerId: 1, pointerType: "mouse", isPrimary: true, buttons: 1 };
    window.handle?.dispatchEvent(
      new PointerEvent("pointermove", { ...at, ...pointer, bubbles: true, composed: true }),
    );
    asked.set(placeOf(grid.scene), now);
    probe.style.width = probe.style.width === "1px" ? "2px" : "1px";
  }
  return { share: lags.length / (60 * seconds), lags };
}
