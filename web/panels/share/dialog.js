/** @import { Sharing } from "../../state/state.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { writeLink } from "../../state/link.js";
import { HIDEABLE, LOCKABLE } from "../../state/parts.js";
import { choiceField } from "../../ui/fields.js";
import { button, effect, when } from "../../ui/widgets.js";
import { addressOf, elementSnippet, iframeSnippet } from "./snippets.js";

const TOO_LARGE =
  "This scene holds too much data for a link. Save it from the File menu and share the file, which opens again whole.";

/** Opens the dialog, on what this element itself hides and locks. @param {Store} store */
export async function share(store) {
  const { hide, lock } = store.state.parts;
  store.set({ sharing: { link: await writeLink(store.state), hide, lock, theme: "", start: "", notes: {} } });
}

/**
 * The dialog that gives the link and writes an embed's snippets.
 * @param {Store} store
 * @param {Sharing} sharing
 */
export function shareDialog(store, sharing) {
  const { link } = sharing;
  /** @param {Event} event */
  const close = ({ target }) => /** @type {Element} */ (target).closest("dialog")?.close();
  return html`<dialog aria-labelledby="share-title" @close=${() => store.set({ sharing: null })}
    @click=${(/** @type {Event} */ event) => event.target === event.currentTarget && close(event)}
    ${effect([], (dialog) => queueMicrotask(() => dialog.showModal()))}>
    <div class="stack">
      <div class="row spread">
        <h2 id="share-title">Share</h2>
        ${button({ label: "Close", icon: "close", kind: "quiet square" }, close)}
      </div>
      ${link === null ? html`<p>${TOO_LARGE}</p>` : form(store, sharing, link)}
    </div>
  </dialog>`;
}

/** @param {Store} store @param {Sharing} sharing @param {string} link */
function form(store, sharing, link) {
  const { name } = store.state.scene;
  const embedding = { ...sharing, link, title: name ? `Spikegrid: ${name}` : "Spikegrid" };
  const change = (/** @type {Partial<Sharing>} */ changes) =>
    store.set({ sharing: { ...sharing, notes: {}, ...changes } });

  /** @param {string} legend @param {"hide" | "lock"} list @param {Record<string, string>} labels */
  function checklist(legend, list, labels) {
    const ticked = sharing[list];
    const toggle = (/** @type {string} */ part) =>
      change({
        [list]: ticked.includes(part) ? ticked.filter((other) => other !== part) : [...ticked, part],
      });
    const chips = Object.entries(labels).map(
      ([part, label]) => html`<label class="chip"><input type="checkbox" .checked=${ticked.includes(part)}
        ?disabled=${list === "lock" && store.state.parts.lock.includes(part)}
        @change=${() => toggle(part)}>${label}</label>`,
    );
    return html`<fieldset><legend>${legend}</legend><div class="chips">${chips}</div></fieldset>`;
  }

  /** @param {string} label @param {"theme" | "start"} id @param {Record<string, string>} labels */
  const picker = (label, id, labels) =>
    choiceField({
      id: `share-${id}`,
      label,
      value: sharing[id],
      choices: Object.entries(labels).map(([value, text]) => ({ value, text })),
      onPick: (value) => change({ [id]: value }),
    });

  /** @param {string} label @param {string} hint @param {string | null} text */
  function copyBox(label, hint, text) {
    /** @param {Event} event */
    async function copy({ target }) {
      const box = /** @type {Element} */ (target).closest(".copy-box")?.querySelector("textarea");
      box?.select();
      try {
        await navigator.clipboard.writeText(text ?? "");
        change({ notes: { [label]: "Copied." } });
      } catch {
        // Frames and plain http have no clipboard.
        box?.focus();
        change({ notes: { [label]: "Selected: press Ctrl+C or ⌘C to copy." } });
      }
    }
    return when(
      text,
      () => html`<div class="copy-box">
        <div class="row">
          <label for="share-${label}">${label}</label>
          <span class="hint" role="status">${sharing.notes[label] ?? hint}</span>
        </div>
        <textarea id="share-${label}" readonly rows=${label === "Link" ? 2 : 3} .value=${text}></textarea>
        ${button({ label: "Copy", name: `Copy the ${label.toLowerCase()}` }, copy)}
      </div>`,
    );
  }

  return html`${copyBox("Link", "It holds the scene, the view, and the choices below.", addressOf(embedding))}
    <hr>
    <h3>Embed it in a course</h3>
    ${checklist("Hide", "hide", HIDEABLE)} ${checklist("Lock", "lock", LOCKABLE)}
    <div class="pair">
      ${picker("Theme", "theme", { "": "The reader's", light: "Light", dark: "Dark" })}
      ${picker("Start", "start", { "": "As it is now", play: "Playing", paused: "Paused at the start" })}
    </div>
    ${copyBox("Iframe", "For learning platforms, which strip scripts.", iframeSnippet(embedding))}
    ${copyBox("Element", "For a page of your own.", elementSnippet(embedding))}`;
}
