/** @import { Setting } from "../../state/settings.js" */
/** @import { Store } from "../../state/store.js" */
import { nothing } from "lit/html.js";
import { edit } from "../../state/actions.js";
import { pick } from "../../state/choices.js";
import { overridesFor, sceneIn } from "../../state/draft.js";
import { isHidden, isUsable } from "../../state/parts.js";
import { settingIn } from "../../state/settings.js";
import { choiceField, flagField, numberField } from "../../ui/fields.js";
import { titleOf } from "../../ui/format.js";

/**
 * The row for one setting, or nothing if it does not apply.
 * @param {Store} store
 * @param {Setting} setting
 * @param {number} [pane] Whose scene it changes.
 * @param {string} [place] Sets its id apart from the same setting's elsewhere.
 */
export function control(store, setting, pane = 0, place = "explore") {
  const { state } = store;
  const { id, path, label, symbol } = setting;
  const hint = state.guide.labels[`hint.setting.${id}`] ?? setting.hint;
  const scene = sceneIn(state, pane);
  if (isHidden(state, id) || (setting.when && !setting.when(scene, state.catalog))) return nothing;
  const value = settingIn(setting, scene);
  const field = {
    id: `${place}-${id}`,
    name: id,
    label: state.guide.labels[`setting.${id}`] ?? label,
    symbol,
    hint,
    disabled: !isUsable(state, id),
  };
  const refusal = (/** @type {unknown} */ wanted) =>
    state.options[pane]?.find((option) => option.field === path && option.value === wanted)?.refused;
  const onPick = (/** @type {string | boolean} */ picked) => pick(store, path, picked, pane);

  if (setting.flag)
    return flagField({ ...field, value, onPick, disabled: field.disabled || Boolean(refusal(!value)) });
  if (setting.choices) {
    const listed = state.catalog
      ? setting.choices(state.catalog)
      : [{ name: String(value ?? ""), summary: "", heuristic: false }];
    const choices = listed.map(({ name, heuristic }) => ({
      value: name,
      text: titleOf(name) + (heuristic ? " (heuristic)" : ""),
      refused: refusal(name),
    }));
    return choiceField({
      ...field,
      hint: hint ?? listed.find(({ name }) => name === value)?.summary,
      choices,
      value,
      onPick,
    });
  }
  return numberField({
    ...setting,
    ...field,
    value: /** @type {number | undefined} */ (value),
    range: setting.range?.(scene),
    invalid: state.problem?.field?.startsWith(path),
    onValue(number, live) {
      const now = sceneIn(store.state, pane);
      const overrides =
        setting.write && (number !== null || setting.optional)
          ? setting.write(now, /** @type {number} */ (number))
          : overridesFor(now, path, number);
      edit(store, overrides, { pane, live });
    },
    onUnreadable: () =>
      store.report({ message: `${[label, symbol].join(" ").trim()} needs a number.`, field: path }),
  });
}
