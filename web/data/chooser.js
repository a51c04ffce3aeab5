/** @import { DataHost } from "./panel.js" */
/** @import { DataState, Workflow } from "./workflow.js" */
import { button, h, setAttribute, show } from "../ui/dom.js";
import { EXAMPLES, simulateFile } from "./examples.js";

/** Pasted text as a file. @param {string} text */
export const pastedFile = (text) => new File([text], "Pasted data");

/**
 * The ways to bring a file. It shrinks to its buttons once there is one.
 * @param {Workflow} workflow
 * @param {DataHost} host
 */
export function createChooser(workflow, host) {
  const picker = h("input", {
    type: "file",
    hidden: true,
    onchange() {
      const [file] = picker.files ?? [];
      picker.value = "";
      if (file) workflow.open(file);
    },
  });
  const text = h("textarea", {
    rows: 5,
    wrap: "off",
    spellcheck: "false",
    "aria-label": "Numbers to read",
    placeholder: "400.0  12.1\n400.5  13.8\n401.0  19.4",
  });
  const read = button("Read these numbers", () => {
    workflow.open(pastedFile(text.value));
    togglePaste(false);
  });
  const pasteBox = h("div", { class: "stack", hidden: true }, text, read);
  const paste = button("Paste", () => togglePaste(pasteBox.hidden === true), { "aria-expanded": "false" });

  /** @param {boolean} open */
  function togglePaste(open) {
    show(pasteBox, open);
    setAttribute(paste, "aria-expanded", String(open));
    (open ? text : paste).focus();
  }

  const choose = button("Choose a file", () => picker.click());
  const examples = EXAMPLES.map(({ preset, title }) =>
    button(
      title,
      () => {
        choose.focus();
        workflow.run(async (signal) => {
          const { file, options } = await simulateFile(await host.solver(), preset);
          if (!signal.aborted) workflow.open(file, options);
        });
      },
      { class: "button quiet" },
    ),
  );
  const invitation = h("p", { class: "data-invitation" }, "Drop a signal or an image anywhere here");
  const details = h(
    "div",
    { class: "stack" },
    h(
      "p",
      { class: "hint" },
      "A table or a matrix as text, PNG, or TIFF and its stacks. It never leaves your browser.",
    ),
    h("div", { class: "data-examples" }, h("span", { class: "hint" }, "Or try"), ...examples),
  );
  const buttons = h("div", { class: "row" }, choose, paste, picker);
  const element = h("div", { class: "data-chooser stack" }, invitation, buttons, pasteBox, details);

  return {
    element,
    /** @param {DataState} state */
    render({ request }) {
      setAttribute(element, "data-empty", !request);
      choose.classList.toggle("primary", !request);
      show(invitation, !request);
      show(details, !request);
    },
  };
}
