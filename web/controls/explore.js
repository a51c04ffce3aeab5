/** @import { Context, Part } from "../element/context.js" */
import { createSources } from "../results/sources.js";
import { fold, h, show } from "../ui/dom.js";
import { createControl } from "./control.js";
import { createPresets } from "./presets.js";
import { SETTINGS } from "./settings.js";
import { createSpikeEditor } from "./spikes.js";

/**
 * The first tab: an example, the main settings and the answer, with the rest folded below.
 * @param {Context} context
 * @returns {Part}
 */
export function createExplore(context) {
  /**
   * @param {string} group
   * @param {(...rows: HTMLElement[]) => HTMLElement} wrap
   * @returns {Part}
   */
  function section(group, wrap) {
    const controls = SETTINGS.filter((setting) => setting.group === group).map((setting) =>
      createControl(setting, context),
    );
    const element = wrap(...controls.map((control) => control.element));
    return {
      element,
      render(state) {
        for (const control of controls) control.render(state);
        show(
          element,
          controls.some((control) => !control.element.hidden),
        );
      },
    };
  }

  const parts = [
    createPresets(context),
    section("main", (...rows) => h("div", { class: "main-settings" }, ...rows)),
    createSources(context),
    createSpikeEditor(context),
    section("measurement", (...rows) => fold("Measurement", ...rows)),
    section("solver", (...rows) => fold("Problem and solver", ...rows)),
  ];
  return {
    element: h("div", { class: "explore" }, ...parts.map((part) => part.element)),
    render(state) {
      for (const part of parts) part.render(state);
    },
  };
}
