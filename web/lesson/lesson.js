/** @import { Context, Part } from "../element/context.js" */
/** @import { Session } from "../state/session.js" */
import { presetOpening } from "../state/draft.js";
import { onChange } from "../state/store.js";
import { button, h, setAttribute, setAvailable, setText } from "../ui/dom.js";
import { lessonOpening, STEPS } from "./steps.js";

/**
 * Turns to a step, and puts its scene in the figure.
 * @param {Session} session
 * @param {number} step
 */
export function goToStep(session, step) {
  session.store.set({ tab: "lesson", step });
  session.openFrom(({ presets }) => lessonOpening(presets, step));
}

/**
 * The guided lesson.
 * @param {Context} context
 * @returns {Part}
 */
export function createLesson(context) {
  const { session } = context;
  const last = STEPS.length - 1;

  function finish() {
    session.store.set({ tab: "explore", step: 0 });
    session.openFrom(({ presets }) => presetOpening(presets, "paper-2d"));
    context.focusTab();
  }

  const dots = STEPS.map(({ title }, index) =>
    button(null, () => goToStep(session, index), {
      class: "dot",
      "aria-label": `Step ${index + 1}: ${title}`,
      title,
    }),
  );
  const page = h("div", { class: "lesson-page", "aria-live": "polite" });
  const back = button("Back", () => goToStep(session, session.state.step - 1));
  const next = button(
    "",
    () => (session.state.step < last ? goToStep(session, session.state.step + 1) : finish()),
    {
      class: "button primary",
    },
  );

  const turn = onChange((/** @type {number} */ step) => {
    const { title, body, task, action } = STEPS[step];
    page.replaceChildren(
      h("p", { class: "heading" }, `Step ${step + 1} of ${STEPS.length}`),
      h("h2", {}, title),
      ...body(),
      h(
        "div",
        { class: "task" },
        h("p", {}, task),
        action && button(action.label, () => action.run(context)),
      ),
    );
    for (const [index, dot] of dots.entries()) setAttribute(dot, "aria-current", index === step && "step");
    setAvailable(back, step > 0);
    setText(next, step < last ? "Next" : "Finish");
  });

  return {
    element: h(
      "div",
      { class: "lesson" },
      page,
      h("div", { class: "row spread lesson-turn" }, back, h("div", { class: "dots" }, ...dots), next),
    ),
    render: ({ step }) => turn(step),
  };
}
