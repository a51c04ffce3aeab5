/**
 * @import { Board } from "../board.js"
 * @import { LegendEntry } from "../draw/stage.js"
 * @import { Theme } from "../theme.js"
 */
import { button, h, setAttribute, setText, show } from "../../ui/dom.js";
import { SWATCH } from "../draw/legend.js";
import { hairOf } from "../draw/pen.js";
import { svgPen } from "../draw/svg-pen.js";

/**
 * The legend on the page. Its entries switch their marks on and off.
 *
 * @param {Board} board
 * @returns {{node: HTMLElement, update: (theme: Theme) => void}}
 */
export function createLegend(board) {
  const node = h("ul", { class: "sg-figure-legend", "aria-label": "Legend" });
  /** @type {{control: HTMLElement, sign: HTMLElement, label: HTMLElement}[]} */
  let items = [];
  /** What the items were built from, and what their swatches were drawn from. @type {unknown[]} */
  let shown = [];

  /** @param {LegendEntry} entry */
  function createItem({ mark }) {
    const [sign, label] = [h("i", { "aria-hidden": "true" }), h("span")];
    if (!mark) return { control: h("span", {}, sign, label), sign, label };
    const toggle = () => {
      const { hidden } = board.view;
      board.move({
        hidden: hidden.includes(mark) ? hidden.filter((other) => other !== mark) : [...hidden, mark],
      });
    };
    return {
      control: button([sign, label], toggle, { class: null, title: "Show or hide" }),
      sign,
      label,
    };
  }

  return {
    node,
    update(theme) {
      const { drawing, options, view, model, dragging } = board;
      show(node, options.legend && drawing.legend.length > 0);
      // An entry that came or went would move the picture under the hand.
      if (dragging) return;
      const entries = drawing.legend;
      const now = [
        String(entries.map(({ mark }) => mark)),
        theme,
        String([model?.oneSided, model?.scene.method]),
      ];
      if (now[0] !== shown[0]) {
        items = entries.map(createItem);
        node.replaceChildren(...items.map(({ control }) => h("li", {}, control)));
      }
      const stale = now.some((value, i) => value !== shown[i]);
      shown = now;
      for (const [i, { label, mark, swatch }] of entries.entries()) {
        if (stale) {
          // Not a canvas, each of which would be a layer for the compositor.
          const pen = svgPen(SWATCH, theme.font, { hair: hairOf(devicePixelRatio) });
          swatch(pen, theme, { x: 0, y: 0, ...SWATCH });
          items[i].sign.replaceChildren(pen.root);
        }
        setText(items[i].label, label);
        if (mark) setAttribute(items[i].control, "aria-pressed", String(!view.hidden.includes(mark)));
      }
    },
  };
}
