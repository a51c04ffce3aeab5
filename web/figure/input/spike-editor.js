/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Board } from "../board.js"
 */
import { h, setAttribute, setText, show } from "../../ui/dom.js";
import { nounOf, reweighted } from "../edits.js";
import { bottom, middle } from "../geometry.js";
import { iconButton } from "./buttons.js";

/**
 * @typedef {object} Actions Each takes the spike's index.
 * @property {(index: number, spike: Spike) => void} change
 * @property {(index: number) => void} remove
 * @property {(index: number) => void} zoom
 * @property {(index: number) => void} leave Gives the focus back to the handle.
 */

/** The controls of the selected spike, which lie over a title so as to hide no other spike. */
export class SpikeEditor {
  #board;
  #index = 0;
  #title = h("span", { class: "sg-figure-editor-title" });
  #weight = h("input", { type: "text", inputmode: "decimal", autocomplete: "off", spellcheck: "false" });
  #flip;

  /**
   * @param {Board} board
   * @param {Actions} actions
   */
  constructor(board, actions) {
    this.#board = board;
    /** @param {(spike: Spike, model: NonNullable<Board["model"]>) => Spike} alter */
    const change = (alter) => () => {
      const { model } = board;
      const spike = model?.handles[this.#index];
      if (model && spike) actions.change(this.#index, alter(spike, model));
    };
    const typed = () => Number.parseFloat(this.#weight.value.replace("−", "-").replace(",", "."));
    const commit = change(({ position }) => ({ position, weight: typed() }));
    this.#weight.addEventListener("change", () => {
      if (Number.isFinite(typed())) commit();
      this.#showWeight();
    });
    this.#flip = iconButton(
      "Flip the sign",
      "flip",
      change(({ position, weight }) => ({ position, weight: 0 - weight })),
    );
    this.node = h(
      "div",
      { class: "sg-figure-editor", role: "group", "aria-label": "Selection", hidden: true },
      this.#title,
      iconButton(
        "Decrease",
        "minus",
        change((spike, model) => reweighted(model, spike, -1)),
      ),
      this.#weight,
      iconButton(
        "Increase",
        "plus",
        change((spike, model) => reweighted(model, spike, 1)),
      ),
      this.#flip,
      iconButton("Zoom to this source", "target", () => actions.zoom(this.#index)),
      iconButton("Delete", "bin", () => actions.remove(this.#index)),
    );
    this.node.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      actions.leave(this.#index);
    });
    // Safari takes the focus away on a click on a button, which would close these controls first.
    this.node.addEventListener("mousedown", (event) => {
      if (event.target === this.#weight) return;
      event.preventDefault();
      if (this.#weight.matches(":focus")) actions.leave(this.#index);
    });
  }

  /** @param {number | null} index The selected spike's. */
  update(index) {
    const { model, drawing, editable, dragging } = this.#board;
    const panel = drawing.panels[0];
    show(this.node, index !== null && editable && !dragging);
    if (index === null || !model || !panel || dragging) return;
    this.#index = index;
    const spike = model.handles[index];
    setText(this.#title, `${nounOf(model)} ${index + 1}`);
    setAttribute(this.#weight, "aria-label", model.spline ? "Value" : "Weight");
    if (!this.#weight.matches(":focus")) this.#showWeight();
    show(this.#flip, !model.spline && !(model.oneSided && spike.weight >= 0));

    const { rect } = panel;
    this.node.style.top = `${model.dimension === 1 ? bottom(rect) + 2 : Math.max(-6, rect.y - 40)}px`;
    this.node.style.setProperty("--middle", `${middle(rect)[0]}px`);
  }

  /** @param {number} index */
  focus(index) {
    this.update(index);
    this.#weight.focus({ preventScroll: true });
    this.#weight.select();
  }

  #showWeight() {
    const weight = this.#board.model?.handles[this.#index]?.weight ?? 0;
    this.#weight.value = String(Number(weight.toPrecision(6)));
  }
}
