/**
 * @import { Board } from "../board.js"
 * @import { LegendEntry } from "../draw/stage.js"
 * @import { Theme } from "../theme.js"
 */

import { guard } from "lit/directives/guard.js";
import { html, nothing, render } from "lit/html.js";
import { h, setAttribute, show } from "../../ui/dom.js";
import { SWATCH } from "../draw/legend.js";
import { hairOf } from "../draw/pen.js";
import { svgPen } from "../draw/svg-pen.js";
import { isOn, toggled } from "../marks.js";
import { iconButton } from "./buttons.js";

/**
 * An entry's swatch and label.
 *
 * @param {LegendEntry} entry
 * @param {Theme} theme
 * @param {unknown} [variant] Whatever else the swatch depends on.
 */
export function keyOf({ label, swatch }, theme, variant) {
  const drawn = () => {
    const pen = svgPen(SWATCH, theme.font, { hair: hairOf(devicePixelRatio) });
    swatch(pen, theme, { x: 0, y: 0, ...SWATCH });
    return pen.root;
  };
  return html`<i aria-hidden="true">${guard([label, theme, variant], drawn)}</i><span>${label}</span>`;
}

/**
 * The legend on the page. Its entries switch their marks on and off.
 *
 * @param {Board} board
 */
export function createLegend(board) {
  const node = h("ul", { class: "sg-figure-legend" });
  let [folded, open] = [false, false];

  return {
    node,

    /** Whether it lies right below the picture. */
    get below() {
      return !node.hidden && ["below", "row"].includes(node.dataset.place ?? "");
    },

    /** @param {"side" | "below" | "row" | "folded"} place */
    put(place) {
      folded = place === "folded";
      setAttribute(node, "data-place", place);
      show(node, board.options.legend && (open || !folded));
    },

    /** The toolbar's button for a legend that is folded away. */
    button() {
      const toggle = () => {
        open = !open;
        board.invalidate();
      };
      return folded && board.options.legend
        ? iconButton(board.say("button.legend"), "legend", toggle, { pressed: open })
        : nothing;
    },

    /** @param {Theme} theme */
    update(theme) {
      const { drawing, view, model, dragging, options, say } = board;
      // An entry that came or went would move the picture under the hand.
      if (dragging) return;
      setAttribute(node, "aria-label", say("button.legend"));
      /** @param {LegendEntry} entry */
      const item = (entry) => {
        const { mark } = entry;
        const key = keyOf(entry, theme, String([model?.oneSided, model?.dimension]));
        if (!mark) return html`<li><span>${key}</span></li>`;
        return html`<li><button type="button" title=${say(`help.${mark}`)} aria-pressed=${isOn(view, mark)} ?data-lit=${options.highlight.includes(mark)}
          @click=${() => board.move(toggled(board.view, mark))}>${key}</button></li>`;
      };
      render(drawing.legend.map(item), node);
    },
  };
}
