/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Board } from "../board.js"
 * @import { Group } from "../edits.js"
 * @import { Model } from "../model.js"
 */
import { html, nothing } from "lit/html.js";
import { reweighted } from "../edits.js";
import { bottom } from "../geometry.js";
import { iconButton } from "./buttons.js";

/**
 * @typedef {object} Actions
 * @property {(spike: Spike) => void} change
 * @property {() => void} remove
 * @property {() => void} zoom
 * @property {() => void} leave Gives the focus back to the handle.
 */

/**
 * The controls of the selected source or point.
 *
 * @param {Board} board
 * @param {Model} model
 * @param {Group} group
 * @param {number} index
 * @param {Actions} actions
 */
export function editor(board, model, { kind, items, cargo }, index, { change, remove, zoom, leave }) {
  const { say } = board;
  const { position, weight } = items[index];
  const point = kind === "points";
  // Below a long column of panels the bar would be off the screen.
  const { rect } = board.panelsWith(cargo)[0];
  const edge = bottom(rect);
  const near = !board.options.fill && model.scene.samples.length > 1 && board.node.offsetHeight - edge > 200;
  const shown = String(Number(weight.toPrecision(6)));
  /** @param {Event & {target: HTMLInputElement}} event */
  const type = ({ target }) => {
    const typed = Number.parseFloat(target.value.replace("−", "-").replace(",", "."));
    if (Number.isFinite(typed)) change({ position, weight: typed });
    else target.value = shown;
  };
  /** @param {Event & {target: HTMLInputElement}} event */
  const sink = ({ target }) => change({ position: position.with(2, target.valueAsNumber), weight });
  /** @param {KeyboardEvent} event */
  const key = (event) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    leave();
  };
  /** Safari takes the focus away on a click on a button, which would close these controls first. @param {MouseEvent} event */
  const hold = (event) => {
    if (event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    leave();
  };
  return html`<div class="sg-figure-editor" role="group" aria-label="Selection" ?data-near=${near} .style=${near ? `top: ${edge - 8}px` : ""}
    @keydown=${key} @mousedown=${hold}>
    <span class="sg-figure-editor-title">${say(point ? "button.selectedPoint" : "button.selected", index + 1)}</span>
    ${iconButton(say("button.decrease"), "minus", () => change(reweighted(model, items, index, -1)))}
    <input type="text" inputmode="decimal" autocomplete="off" spellcheck="false"
      aria-label=${say(point ? "button.value" : "button.weight")} .value=${shown} @change=${type} />
    ${iconButton(say("button.increase"), "plus", () => change(reweighted(model, items, index, 1)))}
    ${point || (model.oneSided && weight >= 0) ? nothing : iconButton(say("button.flip"), "flip", () => change({ position, weight: 0 - weight }))}
    ${
      model.dimension === 3
        ? html`<label><span>${say("button.depth")}</span><input type="range" min="0" max="1" step="0.005"
            .value=${String(position[2])} @change=${sink} /></label>`
        : nothing
    }
    ${board.options.zoomable ? iconButton(say("button.zoomTo"), "target", zoom) : nothing}
    ${iconButton(say("button.delete"), "bin", remove)}
  </div>`;
}
