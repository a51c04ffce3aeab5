/** @import { Scene } from "../solver/types.js" */
/** @import { State } from "../state/store.js" */
/** @import { Context, Part } from "../element/context.js" */
/** @import { Setting } from "./settings.js" */
import { sceneIn } from "../state/choices.js";
import { overridesFor } from "../state/draft.js";
import { onChange } from "../state/store.js";
import { h, setAttribute, setText, show, uniqueId } from "../ui/dom.js";
import { titleOf } from "../ui/format.js";
import { numberInput } from "./number-input.js";
import { settingIn } from "./settings.js";

/**
 * @typedef {object} Widget
 * @property {HTMLInputElement | HTMLSelectElement} input The one that the label names.
 * @property {HTMLInputElement} [slider]
 * @property {(value: any, scene: Scene, state: State) => void} render
 */

/**
 * The row for one setting.
 * @param {Setting} setting
 * @param {Context} context
 * @param {number} [pane] Whose scene it changes.
 * @returns {Part}
 */
export function createControl(setting, context, pane = 0) {
  const kind = setting.choices ? "choice" : setting.flag ? "flag" : "number";
  const { input, slider, render } = { choice, flag, number }[kind](setting, context, pane);
  const hint = h("p", { class: "hint", id: uniqueId() });
  input.id = uniqueId();
  input.name = setting.id;
  input.setAttribute("aria-describedby", hint.id);
  const label = h(
    "label",
    { for: input.id },
    setting.label,
    setting.symbol && " ",
    setting.symbol && h("var", {}, setting.symbol),
  );
  const element = h("div", { class: `field field-${kind}` }, label, slider, input, hint);

  return {
    element,
    render(state) {
      const scene = sceneIn(state, pane);
      const applies = !state.hidden.has(setting.id) && (!setting.when || setting.when(scene, state.catalog));
      show(element, applies);
      if (!applies) return;
      const value = settingIn(setting, scene);
      render(value, scene, state);
      const choices = state.catalog && setting.choices?.(state.catalog);
      const summary = setting.hint ?? choices?.find(({ name }) => name === value)?.summary ?? "";
      setText(hint, summary);
      setAttribute(element, "title", summary || null);
      const refused = kind === "flag" && refusal(state, pane, setting, !value);
      const off = state.phase !== "ready" || state.locked.has(setting.id) || Boolean(refused);
      for (const control of [input, slider]) if (control) setAttribute(control, "disabled", off);
    },
  };
}

/**
 * Why a value cannot be picked, if it cannot.
 * @param {Pick<State, "options">} state
 * @param {number} pane
 * @param {Setting} setting
 * @param {unknown} value
 */
function refusal({ options }, pane, { path }, value) {
  return options[pane]?.find((option) => option.field === path && option.value === value)?.refused;
}

/** @type {(setting: Setting, context: Context, pane: number) => Widget} */
function choice(setting, { choices }, pane) {
  const input = h("select", { onchange: () => choices.pick(setting.path, input.value, pane) });
  const fill = onChange((/** @type {State["catalog"]} */ catalog, /** @type {string} */ standIn) => {
    const list = catalog ? (setting.choices?.(catalog) ?? []) : [{ name: standIn, heuristic: false }];
    input.replaceChildren(
      ...list.map(({ name, heuristic }) =>
        h("option", { value: name }, titleOf(name), heuristic && " (heuristic)"),
      ),
    );
  });
  const select = onChange((/** @type {string} */ value, /** @type {unknown[]} */ ..._causes) => {
    input.value = value;
  });
  const bar = onChange((/** @type {State["options"]} */ options) => {
    for (const option of input.options) {
      const reason = refusal({ options }, pane, setting, option.value);
      setAttribute(option, "disabled", Boolean(reason));
      setAttribute(option, "title", reason);
    }
  });
  return {
    input,
    render(value, _scene, state) {
      fill(state.catalog, state.catalog ? "" : (value ?? ""));
      select(value, state.catalog, state.problem);
      bar(state.options);
    },
  };
}

/** @type {(setting: Setting, context: Context, pane: number) => Widget} */
function flag(setting, { choices }, pane) {
  const input = h("input", {
    type: "checkbox",
    onchange: () => choices.pick(setting.path, input.checked, pane),
  });
  return {
    input,
    render(value) {
      input.checked = Boolean(value);
    },
  };
}

/** @type {(setting: Setting, context: Context, pane: number) => Widget} */
function number(setting, { session }, pane) {
  const name = [setting.label, setting.symbol].join(" ").trim();
  const { input, slider, render } = numberInput(
    { ...setting, name, slider: Boolean(setting.range) },
    {
      onValue(value, live) {
        const scene = sceneIn(session.state, pane);
        const overrides =
          value !== null && setting.write
            ? setting.write(scene, value)
            : overridesFor(scene, setting.path, value);
        session.edit(overrides, { pane, live });
      },
      onUnreadable: () => session.report({ message: `${name} needs a number.`, field: setting.path }),
    },
  );
  return {
    input,
    slider,
    render: (value, scene, state) =>
      render(value, setting.range?.(scene), state.problem?.field?.startsWith(setting.path) ?? false),
  };
}
