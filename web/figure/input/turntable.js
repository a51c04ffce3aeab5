/** @import { Board } from "../board.js" */
import { h, setAttribute, setText, show } from "../../ui/dom.js";
import { toStep } from "../format.js";
import { segmented } from "./buttons.js";
import { ARROWS, cover, followPointer, onKeys, pixelOf } from "./events.js";

const DEGREES_PER_PIXEL = 0.5;

/**
 * The controls of a 3D scene: a surface over the cube to turn it by, and the slice's axis and place.
 *
 * @param {Board} board
 * @returns {{node: HTMLElement, update: () => void}}
 */
export function createTurntable(board) {
  const surface = h("div", {
    class: "sg-figure-turn",
    role: "application",
    tabindex: 0,
    "aria-label": "Octree. Drag it or use the arrow keys to turn it.",
  });
  /**
   * @param {number} dx
   * @param {number} dy
   */
  const turn = (dx, dy) =>
    board.move({ yaw: Math.round(board.view.yaw - dx), pitch: Math.round(board.view.pitch + dy) });
  surface.addEventListener("pointerdown", (press) => {
    if (press.button !== 0) return;
    const [from, { yaw, pitch }] = [pixelOf(board.node, press), board.view];
    followPointer(board.node, press, (pixel) => {
      const [dx, dy] = pixel.map((to, i) => Math.round((to - from[i]) * DEGREES_PER_PIXEL));
      board.move({ yaw: yaw - dx, pitch: pitch + dy });
    });
  });
  onKeys(surface, ({ key, shiftKey }) => {
    const arrow = ARROWS[key];
    const step = shiftKey ? 1 : 10;
    if (arrow) turn(step * arrow[0], step * arrow[1]);
    return Boolean(arrow);
  });
  board.node.append(surface);

  const axis = segmented("Axis across the slice", (name) =>
    board.move({ sliceAxis: "xyz".indexOf(name), slice: null }),
  );
  const slider = h("input", { type: "range", min: 0, max: 1, step: 0.005, "aria-label": "Slice position" });
  slider.addEventListener("input", () => board.move({ slice: slider.valueAsNumber }));
  const readout = h("span", { class: "sg-figure-slice-value", "aria-hidden": "true" });
  const node = h("div", { class: "sg-figure-slice" }, h("span", {}, "Slice"), axis.node, slider, readout);

  return {
    node,
    update() {
      const { drawing, view, anchor, model } = board;
      show(surface, drawing.cube);
      show(node, drawing.cube);
      if (!drawing.cube || !model) return;
      cover(surface, drawing.cube);
      const { origin, length } = model.units[view.sliceAxis];
      const name = "xyz"[view.sliceAxis];
      const text = `${name} = ${toStep(origin + length * anchor[view.sliceAxis], Math.abs(length) / 1000)}`;
      axis.update({ x: "x", y: "y", z: "z" }, name);
      slider.valueAsNumber = anchor[view.sliceAxis];
      setAttribute(slider, "aria-valuetext", text);
      setText(readout, text);
    },
  };
}
