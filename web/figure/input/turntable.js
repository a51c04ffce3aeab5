/** @import { Board } from "../board.js" */
import { html, nothing, render } from "lit/html.js";
import { h, show } from "../../ui/dom.js";
import { toStep } from "../../ui/format.js";
import { ownStep, toOwn } from "../units.js";
import { segmented } from "./buttons.js";
import { ARROWS, followPointer, keys, over, pixelOf } from "./events.js";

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
    onpointerdown(/** @type {PointerEvent} */ press) {
      if (press.button !== 0) return;
      const [from, { yaw, pitch }] = [pixelOf(board.node, press), board.view];
      followPointer(board.node, press, (pixel) => {
        const [dx, dy] = pixel.map((to, i) => Math.round((to - from[i]) * DEGREES_PER_PIXEL));
        board.move({ yaw: yaw - dx, pitch: pitch + dy });
      });
    },
    onkeydown: keys(({ key, shiftKey }) => {
      const [arrow, step, { yaw, pitch }] = [ARROWS[key], shiftKey ? 1 : 10, board.view];
      if (arrow) board.move({ yaw: yaw - step * arrow[0], pitch: pitch + step * arrow[1] });
      return Boolean(arrow);
    }),
  });
  board.node.append(surface);
  const node = h("div", { class: "sg-figure-slice" });

  return {
    node,
    update() {
      const { drawing, plane, model, view, say } = board;
      show(surface, drawing.cube);
      show(node, drawing.cube);
      if (!drawing.cube || !model) return;
      surface.style.cssText = over(drawing.cube);
      const [units, at] = [model.units[plane.sliceAxis], plane.anchor[plane.sliceAxis]];
      /** @type {[number, string][]} */
      const axes = model.units.map(({ name }, axis) => [axis, name ? say(name) : "xyz"[axis]]);
      const text = `${axes[plane.sliceAxis][1]} = ${toStep(toOwn(units, at), ownStep(units, at, 0.001))}`;
      /** @param {Event & {target: HTMLInputElement}} event */
      const slide = ({ target }) => board.move({ slice: target.valueAsNumber });
      /** @param {number} sliceAxis */
      const choose = (sliceAxis) => board.move({ sliceAxis, slice: null });
      const fixed = model.lifted && view.layer === "overview";
      render(
        html`<span>${say("button.slice")}</span>
          ${fixed ? nothing : segmented("Axis across the slice", axes, plane.sliceAxis, choose)}
          <input type="range" min="0" max="1" step="0.005" aria-label="Slice position" aria-valuetext=${text}
            .value=${String(at)} @input=${slide} />
          <span class="sg-figure-slice-value" aria-hidden="true">${text}</span>`,
        node,
      );
    },
  };
}
