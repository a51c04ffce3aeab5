/** @import { Board } from "../board.js" */
import { html, nothing, render } from "lit/html.js";
import { tidy, toStep } from "../../ui/format.js";
import { clamp, domainScales } from "../geometry.js";
import { ownStep, toOwn } from "../units.js";
import { ARROWS, followPointer, keys, over, pixelOf } from "./events.js";

/** The width of the strip by which the line is held. */
const GRIP = 24;

/**
 * The handle of the cut through a 2D scene.
 *
 * @param {Board} board
 * @returns {{update: () => void}}
 */
export function createCut(board) {
  const layer = board.node.appendChild(document.createElement("div"));

  /** @param {NonNullable<Board["drawing"]["cut"]>} cut @param {NonNullable<Board["model"]>} model */
  function handle({ panel, along, at }, { units }) {
    const across = 1 - along;
    const scale = domainScales(panel)[across];
    /** @param {number} to */
    const moveTo = (to) => board.move({ cut: { along, at: clamp(to, scale.lo, scale.hi) } });
    /** @param {PointerEvent} press */
    const drag = (press) => {
      if (press.button !== 0) return;
      const offset = scale.pixel(at) - pixelOf(board.node, press)[across];
      followPointer(board.node, press, (pixel) =>
        moveTo(tidy(scale.value(pixel[across] + offset), 0.5 / Math.abs(scale.gain))),
      );
    };
    const step = keys(({ key, shiftKey }) => {
      const arrow = ARROWS[key];
      if (!arrow) return false;
      const sign = Math.sign(scale.gain) * arrow[across] || arrow[0] - arrow[1];
      moveTo(
        Number(
          ((board.view.cut?.at ?? at) + (sign * (shiftKey ? 0.001 : 0.01)) / board.view.zoom).toPrecision(15),
        ),
      );
      return true;
    });
    const edge = scale.pixel(at) - GRIP / 2;
    const strip = along ? { ...panel.rect, x: edge, width: GRIP } : { ...panel.rect, y: edge, height: GRIP };
    const text = toStep(toOwn(units[across], at), ownStep(units[across], at, 0.001 / board.view.zoom));
    return html`<div class="sg-figure-cut" role="slider" tabindex="0" aria-label=${board.say("button.cut")}
      aria-orientation=${along ? "horizontal" : "vertical"} aria-valuemin="0" aria-valuemax="1" aria-valuenow=${at}
      aria-valuetext=${`${"xy"[across]} = ${text}`} .style=${over(strip)} @pointerdown=${drag} @keydown=${step}></div>`;
  }

  return {
    update() {
      const { drawing, model } = board;
      render(drawing.cut && model ? handle(drawing.cut, model) : nothing, layer);
    },
  };
}
