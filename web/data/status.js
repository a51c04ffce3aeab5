/** @import { DataState, Workflow } from "./workflow.js" */
import { button, h, setAttribute, setText, show } from "../ui/dom.js";

/**
 * Progress with its Cancel, errors, and the way back to a file that is not on show.
 * @param {Workflow} workflow
 */
export function createStatus(workflow) {
  const stage = h("span");
  const bar = h("progress", { "aria-label": "Progress on your data" });
  // One button does both jobs, so that the focus is not lost when a click ends the one.
  const action = button("", () => (workflow.state.progress ? workflow.cancel() : workflow.change()));
  const activity = h("div", { class: "row data-activity" }, stage, bar, action);
  const alert = h("p", { class: "problem", role: "alert" });
  const dismiss = button(
    "Dismiss",
    () => {
      element.focus();
      workflow.dismiss();
    },
    { class: "button quiet", "aria-label": "Dismiss this error" },
  );
  const trouble = h("div", { class: "data-trouble" }, alert, dismiss);
  const element = h("div", { class: "data-status", tabindex: -1 }, activity, trouble);

  return {
    element,
    /** @param {DataState} state */
    render({ request, progress, problem, estimates, found }) {
      const isWaiting = request && !problem && !(estimates && found);
      show(activity, progress || isWaiting);
      show(bar, progress);
      setText(stage, progress?.text ?? (estimates ? "Stopped before the end." : "Your file is not on show."));
      setAttribute(bar, "value", progress?.share);
      setText(action, progress ? "Cancel" : "Solve it");
      show(trouble, problem);
      setText(alert, problem?.message ?? "");
    },
  };
}
