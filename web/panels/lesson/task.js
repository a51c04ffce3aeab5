// What a step asks of the user: its task, the settings to do it with, and its goal.

/** @import { Step } from "../../state/lesson/course.js" */
/** @import { State } from "../../state/state.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { openStep } from "../../state/lesson/actions.js";
import { conditionsIn } from "../../state/lesson/goals.js";
import { lessonWord } from "../../state/lesson/words.js";
import { SETTINGS } from "../../state/settings.js";
import { modeOf } from "../../state/state.js";
import { formatNumber, short } from "../../ui/format.js";
import { button, fold, when } from "../../ui/widgets.js";
import { control } from "../explore/control.js";
import { scores } from "../hand.js";
import { prose } from "./prose.js";

/** @param {Store} store @param {Step} step */
export function task(store, { task, hint, success, goal, controls = [] }) {
  const { state } = store;
  const met = Boolean(state.course.met[state.step]);
  const settings = controls.flatMap((id) => SETTINGS.filter((setting) => setting.id === id));
  const again = () => openStep(store, state.step, { afresh: true });
  const box = () => html`<div class="task" ?data-met=${met}>
    <div class="row spread">
      <h3>${lessonWord(state, met ? "lesson.met" : goal ? "lesson.goal" : "lesson.task").label}</h3>
      ${button({ ...lessonWord(state, "lesson.again"), kind: "link" }, again)}
    </div>
    ${prose(store, task)} ${settings.map((setting) => control(store, setting, 0, "lesson"))}
    ${when(goal, () => html`<ul class="conditions">${conditionsIn(state).map((each) => condition(state, each))}</ul>`)}
    ${when(met, () => prose(store, success))}
    ${when(hint && !met, () => fold(lessonWord(state, "lesson.hint").label, prose(store, hint)))}
  </div>`;
  return html`${when(task || goal || hint || settings.length, box)}
    ${when(controls.includes("scores") && modeOf(state) === "split", () => scores(state))}`;
}

/** @param {State} state @param {ReturnType<typeof conditionsIn>[number]} condition */
function condition(state, { name, min, max, value, met }) {
  const limits = /** @type {const} */ ([
    [min === max ? "goal.exactly" : "goal.min", min],
    ["goal.max", min === max ? undefined : max],
  ]).flatMap(([key, limit]) => (limit === undefined ? [] : lessonWord(state, key, short(limit, 6)).label));
  // A near miss gets the digits that tell it from the limit.
  const digits = !met && [min, max].includes(Number(value.toPrecision(3))) ? 7 : 3;
  const { label, hint } = lessonWord(state, `goal.${name}`);
  return html`<li ?data-met=${met} title=${hint}>
    <span class="tick">${met ? "✓" : "○"}</span>
    <span>${label} ${limits.join(", ")}</span>
    <span class="now">${lessonWord(state, "goal.now", (Math.abs(value) < 100 ? short : formatNumber)(value, digits)).label}</span>
  </li>`;
}
