/** @import { Context, Part } from "./context.js" */
import { openShareDialog } from "../share/dialog.js";
import { createFileMenu } from "../share/file-menu.js";
import { button, h, setAttribute, setAvailable, show } from "../ui/dom.js";
import { icon, iconButton } from "../ui/icons.js";

/**
 * The bar across the top. The host may fill its `title` and `actions` slots.
 * @param {Context} context
 * @returns {Part}
 */
export function createHeader(context) {
  const { session, choices } = context;

  /**
   * @param {"compare" | "share"} name
   * @param {string} label
   * @param {() => unknown} action
   */
  const labelled = (name, label, action) =>
    button([icon(name), h("span", { class: "wordy" }, label)], action, { class: "button quiet" });

  const undo = iconButton("undo", "Undo", () => session.undo());
  const redo = iconButton("redo", "Redo", () => session.redo());
  const compare = labelled("compare", "Compare", () => {
    if (session.state.rival) return session.compare(null);
    choices.compare();
    if (session.state.tab === "explore") session.store.set({ tab: "charts" });
  });
  const files = createFileMenu(context);
  const share = labelled("share", "Share", () => openShareDialog(context, element));
  const element = h(
    "div",
    { class: "header" },
    h("slot", { name: "title" }, h("span", { class: "wordmark" }, "Spikegrid")),
    h("div", { class: "actions" }, undo, redo, compare, files.element, share, h("slot", { name: "actions" })),
  );

  return {
    element,
    render(state) {
      const { hidden, locked, accepted } = state;
      show(element, !hidden.has("header"));
      show(undo, !hidden.has("undo"));
      show(redo, !hidden.has("undo"));
      show(compare, !hidden.has("compare"));
      show(share, !hidden.has("share"));
      setAvailable(undo, state.canUndo);
      setAvailable(redo, state.canRedo);
      setAvailable(compare, accepted && !locked.has("compare"));
      setAvailable(share, accepted);
      setAttribute(compare, "aria-pressed", String(state.rival !== null));
      files.render(state);
    },
  };
}
