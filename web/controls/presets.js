/** @import { Context, Part } from "../element/context.js" */
/** @import { State } from "../state/store.js" */

import { goToStep } from "../lesson/lesson.js";
import { presetOpening } from "../state/draft.js";
import { onChange, openTabs } from "../state/store.js";
import { button, h, setAttribute, setText, show, uniqueId } from "../ui/dom.js";

/**
 * The picker of examples, with the line on what to notice.
 * @param {Context} context
 * @returns {Part}
 */
export function createPresets({ session, focusTab }) {
  const notice = h("p", { class: "notice", id: uniqueId() });
  const select = h("select", {
    id: uniqueId(),
    name: "preset",
    "aria-describedby": notice.id,
    onchange: () => session.openFrom(({ presets }) => presetOpening(presets, select.value)),
  });
  // Stands for a scene that is no preset, so that the one it came from can be picked again.
  const own = h("option", { value: "", disabled: true, hidden: true });
  const invitation = button(
    "New here? A two-minute lesson",
    () => {
      goToStep(session, 0);
      focusTab();
    },
    { class: "invitation" },
  );
  const element = h(
    "div",
    { class: "presets" },
    h(
      "div",
      { class: "row spread" },
      h("label", { class: "heading", for: select.id }, "Example"),
      invitation,
    ),
    select,
    notice,
  );

  const fill = onChange((/** @type {State["catalog"]} */ catalog) => {
    const presets = catalog?.presets ?? [];
    const groups = [...new Set(presets.map((preset) => preset.group))];
    const optionsOf = (/** @type {string} */ group) =>
      presets
        .filter((preset) => preset.group === group)
        .map(({ id, title }) => h("option", { value: id }, title));
    select.replaceChildren(
      own,
      ...groups.map((group) => h("optgroup", { label: group }, ...optionsOf(group))),
    );
  });

  const describe = onChange(
    (
      /** @type {State["accepted"]} */ draft,
      /** @type {State["catalog"]} */ catalog,
      /** @type {unknown} */ _problem,
    ) => {
      const preset = catalog?.presets.find(({ id }) => id === draft?.preset);
      setText(
        own,
        preset ? `${preset.title} (edited)` : !draft ? "Loading…" : draft.scene.name || "Your scene",
      );
      const value = preset && !draft?.edited ? preset.id : "";
      if (select.value !== value || select.selectedIndex < 0) select.value = value;
      setText(notice, preset?.notice ?? "");
    },
  );

  return {
    element,
    render(state) {
      show(element, !state.hidden.has("presets"));
      show(invitation, openTabs(state).includes("lesson"));
      fill(state.catalog);
      describe(state.accepted, state.catalog, state.problem);
      setAttribute(select, "disabled", state.phase !== "ready" || state.locked.has("presets"));
    },
  };
}
