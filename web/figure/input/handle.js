/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Pixel } from "../geometry.js"
 */
import { h, setAttribute } from "../../ui/dom.js";

/** One handle's element. A scene may have hundreds, so it touches the DOM only for what has changed. */
export class Handle {
  node = h("div", { class: "sg-figure-handle", role: "button" });
  /** @type {Pixel} */
  #at = [Number.NaN, Number.NaN];
  #named = "";
  #state = "";

  /** @param {Pixel} at */
  moveTo(at) {
    if (at[0] === this.#at[0] && at[1] === this.#at[1]) return;
    this.#at = at;
    // Unlike a change of `left` and `top`, this needs no layout.
    this.node.style.transform = `translate(${at[0]}px, ${at[1]}px)`;
  }

  /**
   * @param {Spike} spike
   * @param {string} context Whatever else the name depends on.
   * @param {() => string} describe
   */
  name({ position, weight }, context, describe) {
    const key = `${position} ${weight} ${context}`;
    if (key !== this.#named) this.node.setAttribute("aria-label", describe());
    this.#named = key;
  }

  /** @param {Record<string, string | number | boolean>} attributes */
  set(attributes) {
    const state = Object.values(attributes).join();
    if (state === this.#state) return;
    this.#state = state;
    for (const [name, value] of Object.entries(attributes)) setAttribute(this.node, name, value);
  }
}
