/** @import { Order } from "../../state/data/slice.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { EXAMPLES, openExample } from "../../state/data/examples.js";
import { forget } from "../../state/data/keep.js";
import { openData, solveOrder } from "../../state/data/load.js";
import { keptId, orderIn, setData } from "../../state/data/slice.js";
import { download } from "../../ui/files.js";
import { button, effect, fold, when } from "../../ui/widgets.js";
import { answer } from "./answer.js";
import { fileCard, readingFold } from "./reading.js";
import { estimates, settingFolds } from "./settings.js";
import { stackSection } from "./stack.js";

/** The "Your data" tab: a file, its sources, and what they were found with. @param {Store} store */
export function dataPanel(store) {
  const order = orderIn(store.state);
  return html`<div class="data">
    ${chooser(store, !order)}
    ${order && fileCard(store, order)}
    ${order && stackSection(store, order)}
    ${answer(store)}
    ${order?.info && [estimates(store, order), settingFolds(store, order)]}
    ${order && [readingFold(store, order), fold("Other files", others(store, order))]}
  </div>`;
}

/** The ways to bring a file. It shrinks to its buttons once there is one. @param {Store} store @param {boolean} empty */
function chooser(store, empty) {
  const { pasting } = store.state.data;
  /** @param {{target: HTMLInputElement}} event */
  function onFile({ target }) {
    const [file] = target.files ?? [];
    if (file) openData(store, file);
    target.value = "";
  }
  /** @param {Event} event */
  function readPasted(event) {
    openData(store, inPanel(event, "textarea").value);
    holdFocus(event);
  }
  return html`<div class="data-chooser stack" ?data-empty=${empty}>
    ${when(empty, () => html`<p class="data-name">Drop a signal or an image anywhere here</p>`)}
    <div class="row">
      ${button({ label: "Choose a file", hint: "Open a signal, an image or a stack.", kind: empty ? "primary" : "" }, (event) => inPanel(event, "[type=file]").click())}
      ${button({ label: "Paste", hint: "Paste or type columns of numbers.", pressed: pasting }, () => setData(store, { pasting: !pasting }))}
      <input type="file" hidden @change=${onFile}>
    </div>
    ${when(
      pasting,
      () => html`
      <textarea rows="5" wrap="off" spellcheck="false" aria-label="Numbers to read" placeholder=${"400.0  12.1\n400.5  13.8\n401.0  19.4"}
        ${effect([], (box) => queueMicrotask(() => box.focus()))}></textarea>
      ${button({ label: "Read these numbers", hint: "Find the sources in the box above." }, readPasted)}`,
    )}
    ${when(empty, () => html`<p class="hint">Text, JCAMP-DX, ORTEC .Spe, FITS, PNG, or TIFF and its stacks. It never leaves your browser.</p>`)}
  </div>
  ${when(empty, () => html`<div class="data-section">${others(store, null)}</div>`)}`;
}

/** The examples, and the files from before. @param {Store} store @param {Order | null} current */
function others(store, current) {
  const { recent, kept } = store.state.data;
  /** @param {string} label @param {string} hint @param {() => unknown} action */
  const item = (label, hint, action) =>
    button({ label, hint, kind: "quiet data-item" }, (event) => [holdFocus(event), action()]);
  const earlier = recent.filter(({ id }) => id !== current?.id);
  const keeping =
    current && !keptId(store.state)
      ? "This file is not kept, so a reload will not bring it back."
      : "This browser keeps your last files and their settings, for a reload.";
  return html`
    <div><h2 class="heading">Examples</h2>${EXAMPLES.map((example) => item(example.title, example.hint, () => openExample(store, example)))}</div>
    ${when(
      earlier.length > 0,
      () => html`<div><h2 class="heading">Recent files</h2>
      ${earlier.map((order) => item(order.file.name, "Open it again, with its settings.", () => solveOrder(store, order)))}</div>`,
    )}
    ${when(current || kept.length > 0, () => html`<p class="hint">${keeping}</p>`)}
    <div class="row wrap">
      ${when(recent.length > 0, () => button({ label: "Forget my files", hint: "Remove them and their settings from this browser." }, (event) => [holdFocus(event), forget(store)]))}
      ${current && button({ label: "Save this file", hint: "Download the data as they were read, say for the command line." }, () => download(current.file.name, current.file))}
    </div>`;
}

/** @param {Event} event @param {string} selector */
const inPanel = ({ target }, selector) =>
  /** @type {HTMLInputElement} */ (/** @type {Element} */ (target).closest(".data")?.querySelector(selector));

/** Moves the focus off a control that is about to go, to one that stays. @param {Event} event */
const holdFocus = (event) => inPanel(event, ".button").focus();
