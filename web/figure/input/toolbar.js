/**
 * @import { Board } from "../board.js"
 * @import { Model } from "../model.js"
 * @import { Layer } from "../types.js"
 * @import { Handles } from "./handles.js"
 * @import { Navigation } from "./navigation.js"
 */
import { h, setAttribute, setAvailable, setText, show } from "../../ui/dom.js";
import { nounOf } from "../edits.js";
import { MAX_ZOOM } from "../view.js";
import { iconButton, segmented } from "./buttons.js";

/**
 * The layers that a scene can show, by name.
 *
 * @param {Model} model
 * @returns {Partial<Record<Layer, string>>}
 */
function layersOf({ dimension }) {
  if (dimension === 1) return { certificate: "Certificate", measurements: "Data", residual: "Residual" };
  const layers = { certificate: "Certificate", measurements: "Data", fit: "Fit", residual: "Residual" };
  return dimension === 2 ? { ...layers, panels: "All" } : layers;
}

/**
 * @param {Board} board
 * @param {{navigation: Navigation, handles: Handles}} parts
 * @returns {{node: HTMLElement, update: () => void}}
 */
export function createToolbar(board, { navigation, handles }) {
  const layer = segmented("Layer", (name) => board.move({ layer: /** @type {Layer} */ (name) }));
  const add = iconButton("Add spike", "plus", () => handles.add(), "Add spike");
  const source = iconButton("Zoom to source", "target", () => navigation.zoomToSource(), "Zoom to source");
  const zoomIn = iconButton("Zoom in", "zoomIn", () => navigation.zoomBy(2));
  zoomIn.title = "Zoom in (or Ctrl + wheel, or pinch)";
  const zoomOut = iconButton("Zoom out", "zoomOut", () => navigation.zoomBy(0.5));
  const whole = iconButton("Show the whole domain", "whole", () => navigation.reset());
  const zooms = [source, zoomIn, zoomOut, whole];
  const node = h(
    "div",
    { class: "sg-figure-toolbar" },
    layer.node,
    h("div", { class: "sg-figure-tools" }, add, ...zooms),
  );

  return {
    node,
    update() {
      const { model, view, options, editable, drawing } = board;
      show(node, options.toolbar && model);
      if (!model) return;
      const layers = layersOf(model);
      layer.update(
        layers,
        view.layer in layers
          ? view.layer
          : view.layer === "panels" && model.dimension === 1
            ? "residual"
            : "measurements",
      );
      const name = `Add ${nounOf(model).toLowerCase()}`;
      for (const attribute of ["aria-label", "title"]) setAttribute(add, attribute, name);
      if (add.lastChild) setText(add.lastChild, name);
      show(add, editable);
      setAttribute(node, "data-full", editable);
      for (const button of zooms) show(button, options.zoomable);
      const spatial = drawing.panels.length > 0;
      setAvailable(add, spatial);
      setAvailable(source, spatial && model.recovered.length > 0);
      setAvailable(zoomIn, spatial && view.zoom < MAX_ZOOM);
      for (const button of [zoomOut, whole]) setAvailable(button, spatial && view.zoom > 1);
    },
  };
}
