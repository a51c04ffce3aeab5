/** @import { Context, Part } from "../element/context.js" */
import { nameOf } from "../results/status.js";
import { button, h, setAttribute, show } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { download } from "./download.js";
import { EXPORTS, fileStem, openScene } from "./files.js";

/**
 * The menu that opens a scene, saves it, and exports the answer. Beside a second pane it saves a
 * file for each.
 * @param {Context} context
 * @returns {Part}
 */
export function createFileMenu({ session, figures, announce }) {
  const picker = h("input", {
    type: "file",
    accept: ".json,application/json",
    hidden: true,
    name: "scene",
    onchange() {
      const [file] = picker.files ?? [];
      if (file) openScene(session, file);
      picker.value = "";
    },
  });

  /** @param {(typeof EXPORTS)[number]} kind */
  async function save({ suffix, make }) {
    const { runs } = session.state;
    close();
    try {
      for (const [pane, run] of runs.entries()) {
        const name =
          fileStem(
            runs.length > 1 ? `${run.setup.scene.name ?? ""} ${nameOf(runs, pane)}` : run.setup.scene.name,
          ) + suffix;
        download(name, await make(run, figures()[pane]));
        announce(`Saved ${name}.`);
      }
    } catch (error) {
      session.report(error);
    }
  }

  function close() {
    menu.open = false;
    opener.focus({ preventScroll: true });
  }

  const [scene, ...results] = EXPORTS;
  const open = button(
    "Open a scene…",
    () => {
      close();
      picker.click();
    },
    { class: "button quiet item" },
  );
  const rows = [...new Set(results.map(({ what }) => what))].map((what) =>
    h(
      "div",
      { class: "row export" },
      h("span", {}, what),
      ...results
        .filter((kind) => kind.what === what)
        .map((kind) =>
          button(kind.format, () => save(kind), {
            "aria-label": `Export ${what.toLowerCase()} as ${kind.format}`,
          }),
        ),
    ),
  );
  const saving = h(
    "fieldset",
    {},
    button("Save the scene", () => save(scene), { class: "button quiet item" }),
    h("hr"),
    ...rows,
  );
  const opener = h("summary", { class: "button quiet" }, icon("file"), h("span", { class: "wordy" }, "File"));
  const menu = h(
    "details",
    {
      class: "menu",
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && close(),
      onfocusout(/** @type {FocusEvent} */ { relatedTarget }) {
        if (!(relatedTarget instanceof Node && menu.contains(relatedTarget))) menu.open = false;
      },
    },
    opener,
    // Focusable, so that a click between its buttons does not count as leaving.
    h("div", { class: "sheet", tabindex: -1 }, open, saving, picker),
  );

  return {
    element: menu,
    render({ runs, hidden, locked }) {
      show(menu, !hidden.has("file"));
      show(open, !locked.has("presets"));
      setAttribute(saving, "disabled", runs.length === 0);
    },
  };
}
