/** @import { Context } from "../element/context.js" */
import { HIDEABLE, LOCKABLE } from "../element/parts.js";
import { button, field, h, setText, show, uniqueId } from "../ui/dom.js";
import { iconButton } from "../ui/icons.js";
import { writeLink } from "./link.js";
import { elementSnippet, iframeSnippet, pageUrl } from "./snippets.js";

const TOO_LARGE =
  "This scene holds too much data for a link. Save it from the File menu and share the file, which opens again whole.";

/**
 * Opens the dialog that gives the link and writes an embed's snippet.
 * @param {Context} context
 * @param {Element} parent
 */
export async function openShareDialog({ session }, parent) {
  const { state } = session;
  const link = await writeLink(state);
  const title = h("h2", { id: uniqueId() }, "Share");
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    {
      "aria-labelledby": title.id,
      onclose: () => dialog.remove(),
      onclick: (/** @type {MouseEvent} */ event) => event.target === dialog && dialog.close(),
    },
    h(
      "div",
      { class: "stack" },
      h(
        "div",
        { class: "row spread" },
        title,
        iconButton("close", "Close", () => dialog.close()),
      ),
      ...(link === null ? [h("p", {}, TOO_LARGE)] : sharing(link, state.scene.name)),
    ),
  );
  parent.append(dialog);
  dialog.showModal();
}

/**
 * @param {string} link
 * @param {string | undefined} name
 */
function sharing(link, name) {
  const address = copyBox("Link", "It holds the scene, the seed and the view.", h("input", { type: "text" }));
  address.write(`${pageUrl()}#${link}`);
  const frame = copyBox("Iframe", "For learning platforms, which strip scripts.", h("textarea", { rows: 3 }));
  const element = copyBox("Element", "For a page of your own.", h("textarea", { rows: 3 }));

  const hide = checklist("Hide", HIDEABLE);
  const lock = checklist("Lock", LOCKABLE);
  const theme = picker({ "": "The reader's", light: "Light", dark: "Dark" });
  const start = picker({ "": "As it is now", play: "Playing", paused: "Paused at the start" });

  function write() {
    const title = name ? `Spikegrid: ${name}` : "Spikegrid";
    const embedding = {
      link,
      title,
      hide: hide.ticked(),
      lock: lock.ticked(),
      theme: theme.value,
      start: start.value,
    };
    frame.write(iframeSnippet(embedding));
    element.write(elementSnippet(embedding));
  }

  write();
  const options = [
    hide.element,
    lock.element,
    h("div", { class: "pair" }, field("Theme", theme), field("Start", start)),
  ];
  return [
    address.element,
    h("hr"),
    h("h3", {}, "Embed it in a course"),
    h("div", { class: "stack", onchange: write }, ...options),
    frame.element,
    element.element,
  ];
}

/** @param {Record<string, string>} labels By value. */
function picker(labels) {
  return h("select", {}, ...Object.entries(labels).map(([value, label]) => h("option", { value }, label)));
}

/**
 * @param {string} legend
 * @param {Record<string, string>} labels By name.
 */
function checklist(legend, labels) {
  const boxes = Object.keys(labels).map((value) => h("input", { type: "checkbox", value }));
  const chips = boxes.map((box) => h("label", { class: "chip" }, box, labels[box.value]));
  return {
    element: h("fieldset", {}, h("legend", {}, legend), h("div", { class: "chips" }, ...chips)),
    ticked: () => boxes.filter((box) => box.checked).map((box) => box.value),
  };
}

/**
 * @param {string} label
 * @param {string} hint
 * @param {HTMLInputElement | HTMLTextAreaElement} box
 */
function copyBox(label, hint, box) {
  box.id = uniqueId();
  box.readOnly = true;
  const outcome = h("span", { class: "hint", role: "status" }, hint);
  const copy = button(
    "Copy",
    async () => {
      box.select();
      try {
        await navigator.clipboard.writeText(box.value);
        setText(outcome, "Copied.");
      } catch {
        // Frames and plain http have no clipboard.
        box.focus();
        setText(outcome, "Selected: press Ctrl+C or ⌘C to copy.");
      }
    },
    { "aria-label": `Copy the ${label.toLowerCase()}` },
  );
  const element = h(
    "div",
    { class: "copy-box" },
    h("div", { class: "row" }, h("label", { for: box.id }, label), outcome),
    box,
    copy,
  );
  return {
    element,
    /** @param {string | null} text */
    write(text) {
      box.value = text ?? "";
      setText(outcome, hint);
      show(element, text);
    },
  };
}
