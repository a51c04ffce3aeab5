/** @import { Context, Part } from "./context.js" */
import { button, h, setText, show } from "../ui/dom.js";
import { iconButton } from "../ui/icons.js";

/**
 * Says what was refused or went wrong.
 * @param {Context} context
 * @returns {Part}
 */
export function createTrouble({ session }) {
  const clear = () => session.store.set({ problem: null });
  const message = h("p", { role: "alert" });
  const dismiss = iconButton("close", "Dismiss", clear);
  const retry = button("Try again", () => {
    clear();
    session.start();
  });
  const element = h("div", { class: "trouble" }, message, retry, dismiss);

  return {
    element,
    render({ phase, problem }) {
      show(element, problem);
      setText(message, problem?.message ?? "");
      show(retry, phase === "failed");
      show(dismiss, phase !== "failed");
    },
  };
}
