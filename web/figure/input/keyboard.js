/**
 * @import { Board } from "../board.js"
 * @import { Handles } from "./handles.js"
 * @import { Inspector } from "./inspector.js"
 * @import { Navigation } from "./navigation.js"
 */
import { h, uniqueId } from "../../ui/dom.js";
import { place } from "../geometry.js";
import { ARROWS, onKeys } from "./events.js";

const HELP = "Arrows: cell to cell · Shift + arrows: pan · + − 0: zoom · Z: next source · A: add";

/**
 * The keys of the picture itself, with a reminder that shows while it has the keyboard's focus.
 *
 * @param {Board} board
 * @param {{navigation: Navigation, inspector: Inspector, handles: Handles}} parts
 */
export function bindKeys(board, { navigation, inspector, handles }) {
  const help = h("p", { class: "sg-figure-keys", id: uniqueId() }, HELP);
  board.node.append(help);
  board.node.setAttribute("aria-describedby", help.id);

  onKeys(board.node, ({ key, shiftKey }) => {
    const { model, view, drawing, anchor } = board;
    const [panel, arrow, letter] = [drawing.panels[0], ARROWS[key], key.toLowerCase()];
    if (!model || !panel) return false;
    const { point } = inspector;
    const fixed = point && panel.axes.map((axis) => point[axis]);

    if (arrow && shiftKey) {
      inspector.close();
      navigation.pan(panel, [(-arrow[0] * panel.rect.width) / 8, (-arrow[1] * panel.rect.height) / 8]);
    } else if (arrow) {
      inspector.step(arrow);
      if (inspector.point) navigation.reveal(inspector.point);
    } else if (key === "+" || key === "=") navigation.zoomBy(2, fixed);
    else if (key === "-" || key === "_") navigation.zoomBy(0.5, fixed);
    else if (key === "0") navigation.reset();
    else if (letter === "z") navigation.zoomToSource();
    else if (letter === "a")
      handles.add(point && model.dimension > 1 ? place(panel, { position: point, weight: 0 }) : undefined);
    else if (model.dimension === 3 && (key === "PageUp" || key === "PageDown")) {
      board.move({
        slice: anchor[view.sliceAxis] + ((key === "PageUp" ? 1 : -1) * (shiftKey ? 0.002 : 0.02)) / view.zoom,
      });
    } else return key === "Escape" && inspector.close();
    return true;
  });
}
