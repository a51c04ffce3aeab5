/**
 * @import { Board } from "../board.js"
 * @import { Pixel } from "../geometry.js"
 * @import { Region } from "../types.js"
 */
import { button, h } from "../../ui/dom.js";
import { toStep } from "../../ui/format.js";
import { bottom, clamp, domainScales, pointAt, regionRect, visibleRegion } from "../geometry.js";
import { ARROWS, followPointer, keys, over, pixelOf } from "./events.js";

const HELP =
  "Region to keep. Arrow keys move it, and with Shift resize it. Enter accepts it and Escape cancels.";

/**
 * Lets the user draw a box over the picture, or steer one with the keyboard.
 *
 * @param {Board} board
 * @param {(region: Region | null) => void} onEnd
 * @returns {{update: () => void, cancel: () => void}}
 */
export function startCrop(board, onEnd) {
  const axes = board.model?.scene.samples.length;
  const panelsOf = () => board.drawing.panels.filter((one) => one.axes.length === axes);
  let [panel] = panelsOf();
  const { lo, hi } = visibleRegion(panel);
  /** @type {Region} */
  let region = {
    lo: lo.map((x, i) => 0.75 * x + 0.25 * hi[i]),
    hi: hi.map((x, i) => 0.75 * x + 0.25 * lo[i]),
  };
  let index = 0;
  const returnTo = /** @type {Document | ShadowRoot} */ (board.node.getRootNode()).activeElement;

  const box = h("div", { class: "sg-figure-crop-box" });
  const surface = h(
    "div",
    { class: "sg-figure-crop", role: "application", tabindex: 0, "aria-label": HELP },
    box,
  );
  const bar = h(
    "div",
    { class: "sg-figure-editor sg-figure-crop-bar" },
    h("span", { class: "sg-figure-editor-title" }, "Drag out a region"),
    button("Cancel", () => end(null), { class: "sg-figure-button" }),
    button("Use this region", () => end(region), { class: "sg-figure-button sg-figure-primary" }),
  );

  /** @param {Region | null} result */
  function end(result) {
    if (!surface.isConnected) return onEnd(result);
    const focused = surface.matches(":focus") || bar.matches(":focus-within");
    surface.remove();
    bar.remove();
    if (focused && returnTo instanceof HTMLElement) returnTo.focus({ preventScroll: true });
    onEnd(result);
  }

  function update() {
    const panels = panelsOf();
    panel = panels[index];
    if (!panel) return end(null);
    // The panels of a 1D scene share their axis, so the box runs through them all.
    const [first, last] = (
      panel.axes.length === 1 ? [panels[0], panels[panels.length - 1]] : [panel, panel]
    ).map((one) => regionRect(one, region));
    box.style.cssText = over({ ...first, height: bottom(last) - first.y });
  }

  surface.addEventListener("pointerdown", (press) => {
    const from = pixelOf(board.node, press);
    const under = board.panelAt(from);
    if (press.button !== 0) return;
    if (under && under.axes.length === axes) [panel, index] = [under, panelsOf().indexOf(under)];
    /** @param {Pixel} pixel */
    const pointUnder = (pixel) => {
      const seen = visibleRegion(panel);
      return pointAt(panel, pixel, seen.lo).map((x, i) => clamp(x, seen.lo[i], seen.hi[i]));
    };
    followPointer(board.node, press, (to) => {
      const [a, b] = [pointUnder(from), pointUnder(to)];
      if (domainScales(panel).some(({ gain }, i) => Math.abs((a[i] - b[i]) * gain) < 4)) return;
      region = { lo: a.map((x, i) => Math.min(x, b[i])), hi: a.map((x, i) => Math.max(x, b[i])) };
      update();
    });
  });

  const steer = keys(({ key, shiftKey }) => {
    const arrow = ARROWS[key];
    if (key === "Enter" || key === "Escape") end(key === "Enter" ? region : null);
    if (!arrow) return key === "Enter" || key === "Escape";
    const step = 0.02 / board.view.zoom;
    for (const [i, { gain }] of domainScales(panel).entries()) {
      const least = shiftKey ? Math.min(0, region.lo[i] + step - region.hi[i]) : -region.lo[i];
      const shift = clamp(arrow[i] * Math.sign(gain) * step, least, 1 - region.hi[i]);
      region.hi[i] += shift;
      if (!shiftKey) region.lo[i] += shift;
    }
    update();
    const spans = board.model?.units
      .slice(0, axes)
      .map(({ origin, length }, i) =>
        [region.lo[i], region.hi[i]]
          .map((x) => toStep(origin + length * x, Math.abs(length * step)))
          .join(" to "),
      );
    board.options.onAnnounce(`From ${spans?.join(", and from ")}.`);
    return true;
  });

  surface.addEventListener("keydown", steer);
  board.node.append(surface, bar);
  update();
  surface.focus({ preventScroll: true });
  return { update, cancel: () => end(null) };
}
