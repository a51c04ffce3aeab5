/**
 * @import { Board } from "../board.js"
 * @import { Model } from "../model.js"
 * @import { Layer } from "../types.js"
 * @import { Handles } from "./handles.js"
 * @import { createLegend } from "./legend.js"
 * @import { Navigation } from "./navigation.js"
 */
import { greatest } from "d3-array";
import { html, nothing, render } from "lit/html.js";
import { h, show } from "../../ui/dom.js";
import { MAX_ZOOM } from "../view.js";
import { iconButton, segmented } from "./buttons.js";

/**
 * The layers that a scene offers, and the one of them that stands for the view's.
 *
 * @param {Model} model
 * @param {Layer} layer
 * @returns {[Layer[], Layer]}
 */
function layersOf({ scene, dimension, lifted, measured, guess, curves }, layer) {
  const bound = guess ? [] : /** @type {Layer[]} */ (["bound"]);
  if (scene.samples.length === 1) {
    /** @type {Layer[]} */
    const layers = ["overview", ...(lifted ? bound : []), "measurements", "residual"];
    const alike = { fit: "measurements", background: "measurements", panels: "residual" };
    return [layers, layers.includes(layer) ? layer : (Object(alike)[layer] ?? "overview")];
  }
  /** @type {Layer[]} */
  const layers = ["overview", "certificate", ...(measured ? [] : bound), "measurements", "fit", "residual"];
  if (scene.background?.smooth || curves) layers.push("background");
  if (dimension === 3 && !lifted)
    return [
      layers.slice(1),
      layers.includes(layer) && layer !== "overview"
        ? layer
        : layer === "panels"
          ? "measurements"
          : "certificate",
    ];
  if (measured) layers.push("panels");
  return [layers.includes(layer) ? layers : [...layers, layer], layer];
}

/**
 * @param {Board} board
 * @param {{navigation: Navigation, handles: Handles, legend: ReturnType<typeof createLegend>}} parts
 * @returns {{node: HTMLElement, update: () => void}}
 */
export function createToolbar(board, { navigation, handles, legend }) {
  const node = h("div", { class: "sg-figure-toolbar" });

  /** Tabs, or where those do not fit a list. @param {Model} model */
  function layerPicker(model) {
    const { say } = board;
    const [layers, chosen] = layersOf(model, board.view.layer);
    /** @param {Layer} layer */
    const choose = (layer) => board.move({ layer });
    /** @type {[Layer, string, string][]} */
    const choices = layers.map((layer) => [layer, say(`layer.${layer}`), say(`help.layer.${layer}`)]);
    /** @param {Event & {target: HTMLSelectElement}} event */
    const change = ({ target }) => choose(layers[target.selectedIndex]);
    return html`<div class="sg-figure-layers" data-count=${layers.length > 4 ? "many" : "few"}>
      ${segmented(say("button.layer"), choices, chosen, choose)}
      <select title=${say(`help.layer.${chosen}`)} aria-label=${say("button.layer")} @change=${change}>${choices.map(
        ([layer, label]) => html`<option .selected=${layer === chosen}>${label}</option>`,
      )}</select>
    </div>`;
  }

  /** A new cut goes through the heaviest source. @param {Model} model */
  function cutButtons({ dimension, lifted, recovered, guess }) {
    const { say, view, drawing } = board;
    if (dimension !== 2 || lifted || !board.options.layers) return nothing;
    /** @param {number} along */
    const cut = (along) => {
      const source = greatest(guess ?? recovered, ({ weight }) => Math.abs(weight));
      const at = view.zoom > 1 ? view.center[1 - along] : (source?.position[1 - along] ?? 0.5);
      const layer = view.layer === "certificate" || view.layer === "bound" ? view.layer : "overview";
      board.move({ cut: { along, at }, layer });
    };
    const toggle = () => (drawing.cut ? board.move({ cut: null }) : cut(0));
    return html`${iconButton(say("button.cut"), "cut", toggle, { captioned: true, help: say("help.cut"), pressed: Boolean(drawing.cut) })}${
      drawing.cut
        ? iconButton(say("button.turnCut"), "turn", () => cut(1 - Number(view.cut?.along)))
        : nothing
    }`;
  }

  /** @param {Model} model */
  function zoomButtons(model) {
    const { say, view, drawing } = board;
    const spatial = drawing.panels.length > 0;
    const zoomed = { available: spatial && view.zoom > 1 };
    const source = {
      captioned: true,
      help: say("help.source"),
      available: spatial && model.recovered.length > 0,
    };
    return [
      iconButton(say("button.source"), "target", () => navigation.zoomToSource(), source),
      iconButton(say("button.zoomIn"), "zoomIn", () => navigation.zoomBy(2), {
        help: say("help.zoomIn"),
        available: spatial && view.zoom < MAX_ZOOM,
      }),
      iconButton(say("button.zoomOut"), "zoomOut", () => navigation.zoomBy(0.5), zoomed),
      iconButton(say("button.whole"), "whole", () => navigation.reset(), zoomed),
    ];
  }

  return {
    node,
    update() {
      const { model, options, say } = board;
      const { group } = handles;
      show(node, options.toolbar && model);
      if (!model || !group) return;
      const add = iconButton(
        say(group.kind === "points" ? "button.addPoint" : "button.add"),
        "plus",
        () => handles.add(),
        {
          captioned: true,
          help: say("help.add"),
          available: board.panelsWith(group.cargo).length > 0,
        },
      );
      render(
        html`${options.layers ? layerPicker(model) : nothing}<div class="sg-figure-tools">${group.editable ? add : nothing}${cutButtons(model)}${
          options.zoomable ? zoomButtons(model) : nothing
        }${legend.button()}</div>`,
        node,
      );
    },
  };
}
