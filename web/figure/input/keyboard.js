/**
 * @import { Board } from "../board.js"
 * @import { Handles } from "./handles.js"
 * @import { Inspector } from "./inspector.js"
 * @import { Navigation } from "./navigation.js"
 */
import { h, setText, uniqueId } from "../../ui/dom.js";
import { place } from "../geometry.js";
import { ARROWS, keys } from "./events.js";

const HELP = {
  usual: "Arrows: cell to cell · Shift + arrows: pan · + − 0: zoom · Z: next source · A: add",
  splitting: "Arrows: cell to cell · Enter: split it · Shift + arrows: pan · + − 0: zoom",
  guessing: "A or Enter: add a source · Shift + arrows: pan · + − 0: zoom",
};

/**
 * The keys of the picture itself, with a reminder that shows while it has the keyboard's focus.
 * Keys that have nothing to do are left to the page.
 *
 * @param {Board} board
 * @param {{navigation: Navigation, inspector: Inspector, handles: Handles}} parts
 * @returns {{update: () => void}}
 */
export function bindKeys(board, { navigation, inspector, handles }) {
  const help = h("p", { class: "sg-figure-keys", id: uniqueId() });
  board.node.append(help);
  board.node.setAttribute("aria-describedby", help.id);

  const listener = keys(({ key, shiftKey }) => {
    const { model, view, drawing, plane, options } = board;
    const [panel, arrow, letter] = [drawing.panels[0], ARROWS[key], key.toLowerCase()];
    if (!model || !panel) return false;
    const { point } = inspector;
    const fixed = point && panel.axes.map((axis) => point[axis]);
    const enter = key === "Enter" || key === " ";

    if (arrow && shiftKey) {
      inspector.close();
      navigation.pan(panel, [(-arrow[0] * panel.rect.width) / 8, (-arrow[1] * panel.rect.height) / 8]);
    } else if (arrow || (enter && options.splitting && !point)) {
      inspector.step(arrow ?? [0, 0]);
      if (!inspector.point) return false;
      navigation.reveal(inspector.point);
    } else if (enter && options.splitting) inspector.split();
    else if (key === "+" || key === "=") navigation.zoomBy(2, fixed);
    else if (key === "-" || key === "_") navigation.zoomBy(0.5, fixed);
    else if (key === "0") navigation.reset();
    else if (letter === "z") navigation.zoomToSource();
    else if (letter === "a" || (enter && model.guess))
      handles.add(
        point && !model.lifted && model.dimension > 1
          ? place(panel, { position: point, weight: 0 })
          : undefined,
      );
    else if (model.dimension === 3 && (key === "PageUp" || key === "PageDown")) {
      const step = ((key === "PageUp" ? 1 : -1) * (shiftKey ? 0.002 : 0.02)) / view.zoom;
      board.move({ slice: plane.anchor[plane.sliceAxis] + step });
    } else return key === "Escape" && inspector.close();
    return true;
  });
  board.node.addEventListener("keydown", listener);
  return {
    update: () =>
      setText(help, HELP[board.options.splitting ? "splitting" : board.model?.guess ? "guessing" : "usual"]),
  };
}
