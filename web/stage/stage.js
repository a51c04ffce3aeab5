/** @import { Context, Part } from "../element/context.js" */
/** @import { Figure } from "../figure/figure.js" */
/** @import { State } from "../state/store.js" */
import { createTransport } from "../controls/transport.js";
import { h, setAttribute } from "../ui/dom.js";
import { createNotices } from "./notices.js";
import { createPane } from "./pane.js";

/**
 * One pane or two, over the playback controls.
 * @param {Context} context
 * @returns {Part & {figures: () => Figure[], draw: (state: State) => void}} `draw` renders the figures alone.
 */
export function createStage(context) {
  const panes = [createPane(context, 0)];
  const row = h("div", { class: "panes" }, panes[0].element);
  const notices = createNotices(context);
  const transport = createTransport(context);

  return {
    element: h("div", { class: "stage" }, row, transport.element, notices.element),
    figures: () => panes.map((pane) => pane.figure),
    draw(state) {
      for (const pane of panes) pane.draw(state);
    },
    render(state) {
      if (state.rival && panes.length === 1) {
        panes.push(createPane(context, 1));
        row.append(panes[1].element);
      } else if (!state.rival && panes.length === 2) {
        panes[1].dispose?.();
        panes.pop()?.element.remove();
      }
      setAttribute(row, "data-comparing", panes.length === 2);
      for (const part of [...panes, notices, transport]) part.render(state);
    },
    refreshTheme() {
      for (const pane of panes) pane.refreshTheme?.();
    },
    dispose() {
      for (const pane of panes) pane.dispose?.();
    },
  };
}
