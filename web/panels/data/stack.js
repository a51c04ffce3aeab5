// A whole stack: its section of the panel, and its image on the stage.

/** @import { Data, Order } from "../../state/data/slice.js" */
/** @import { Stack } from "../../state/data/stack.js" */
/** @import { Store } from "../../state/store.js" */
import { html, nothing } from "lit/html.js";
import { resolve } from "../../state/data/load.js";
import { setData, stackIn } from "../../state/data/slice.js";
import { isCurrent, setStack, solveStack } from "../../state/data/stack.js";
import { rowsOf } from "../../state/data/table.js";
import { csvBlob, fileStem } from "../../ui/files.js";
import { formatCount, formatNumber, plural } from "../../ui/format.js";
import { button, mount, when } from "../../ui/widgets.js";
import { offer } from "../share/exports.js";
import { sentence } from "./fields.js";
import { Viewer } from "./viewer.js";

/** @type {Record<Data["picture"], [string, string]>} */
const PICTURES = {
  resolved: ["Super-resolved", "Every source so far, each drawn as wide as its error."],
  blurred: ["Blurred", "The same sources at their own width, as the camera sees them together."],
  frame: ["One frame", "The frame on show, with its fit."],
};

/** @type {WeakMap<Store, Viewer>} */
const viewers = new WeakMap();

/** @param {Stack} stack @param {"sources" | "outliers"} name */
const total = ({ frames }, name) => frames.reduce((sum, frame) => sum + frame[name], 0);

/** @param {Stack} stack */
const progressOf = (stack) =>
  `${plural(total(stack, "sources"), "source")} in ${formatCount(stack.frames.length)} of ${plural(stack.order.info.frames, "frame")}`;

/** A part of a stack says so in its name. @param {Stack} stack */
function stemOf({ order: { file, info }, frames }) {
  const channel = info.channel ? `-channel-${info.channel}` : "";
  return `${fileStem(file.name)}${channel}-frames-1-${frames.length}`;
}

/** @param {Store} store @param {Order} order */
export function stackSection(store, { info }) {
  const { state } = store;
  if (!info || info.frames < 2) return nothing;
  const stack = stackIn(state);
  const done = stack?.frames.length ?? 0;
  const current = isCurrent(state);
  const label = current && done > 0 ? "Solve the rest" : `Solve all ${formatCount(info.frames)} frames`;
  const hint = "Solve every frame with these settings, and build the super-resolved image.";
  const available = !state.data.waiting && !(current && done === info.frames);
  // One button does both jobs, so that the focus stays when a click ends the one.
  const action = stack?.running
    ? button({ label: "Cancel", name: "Cancel the stack", hint: "Stop, and keep the frames so far." }, () =>
        setStack(store, { running: false }),
      )
    : button(
        {
          label: available || !current ? label : "All solved",
          hint,
          kind: stack ? "" : "primary",
          available,
        },
        () => solveStack(store),
      );
  return html`<div class="data-section">
    <div class="row data-headline">
      <h2 class="data-name">Whole stack</h2>
      ${when(stack?.running, () => html`<progress aria-label="Progress on the stack" max=${info.frames} value=${done}></progress>`)}
      ${action}
    </div>
    ${stack && outcome(store, stack, current)}
  </div>`;
}

/** @param {Store} store @param {Stack} stack @param {boolean} current */
function outcome(store, stack, current) {
  const { frames, order } = stack;
  const residual = Math.sqrt(frames.reduce((sum, frame) => sum + frame.residual ** 2, 0) / frames.length);
  const outliers = total(stack, "outliers");
  const warned = frames.filter(({ warning }) => warning);
  const first = frames.indexOf(warned[0]);
  const saveTable = () =>
    offer(store, `${stemOf(stack)}-sources.csv`, () => csvBlob(rowsOf(order.info, frames)));
  return html`
    <p class="hint">${progressOf(stack)}${when(outliers, () => `, and ${plural(outliers, "outlier")}`)}.
      ${when(frames.length, () => `The residual is ${formatNumber(residual, 3)} times the noise.`)}</p>
    <div class="row wrap">
      ${button({ label: "Show the image", hint: PICTURES.resolved[1], available: store.state.data.picture === "frame" }, () => setData(store, { picture: "resolved" }))}
      ${button({ label: "Save the table", hint: "All frames so far as CSV, as the command line prints them.", available: frames.length }, saveTable)}
    </div>
    ${when(!current, () => html`<p class="data-warning">These are from earlier settings.</p>`)}
    ${when(
      warned.length,
      () => html`<p class="data-warning"><strong>Warning</strong> for ${plural(warned.length, "frame")}, first for
      ${button({ label: `frame ${first + 1}`, hint: "Show that frame.", kind: "link" }, () => resolve(store, { frame: first }))}.
      ${sentence(warned[0].warning ?? "")}</p>`,
    )}`;
}

/** In place of the panes. @param {Store} store */
export function stackStage(store) {
  const { picture } = store.state.data;
  const stack = /** @type {Stack} */ (stackIn(store.state));
  const viewer = () => /** @type {Viewer} */ (viewers.get(store));
  const connect = (/** @type {HTMLElement} */ canvas) =>
    /** @type {Viewer} */ (viewers.set(store, new Viewer(canvas)).get(store));
  const saveImage = () => offer(store, `${stemOf(stack)}-${picture}.png`, () => viewer().toBlob());
  const pictures = Object.entries(PICTURES).map(([name, [label, hint]]) =>
    button({ label, hint, kind: "quiet", pressed: name === picture }, (event) => {
      const sheet = /** @type {Element} */ (event.target).closest(".workbench")?.querySelector(".tab-sheet");
      if (name === "frame" && sheet instanceof HTMLElement) sheet.focus({ preventScroll: true });
      setData(store, { picture: /** @type {Data["picture"]} */ (name) });
    }),
  );
  return html`<div class="stage">
    <div class="row spread wrap">
      <div class="row data-tools" role="group" aria-label="Picture">${pictures}</div>
      <div class="row data-tools">
        ${button({ label: "−", name: "Zoom out", hint: "Zoom out.", kind: "quiet" }, () => viewer().zoom(1 / 2))}
        ${button({ label: "+", name: "Zoom in", hint: "Zoom in.", kind: "quiet" }, () => viewer().zoom(2))}
        ${button({ label: "Fit", hint: "Show the whole frame.", kind: "quiet" }, () => viewer().zoom(0))}
        ${button({ label: "Save the image", hint: "What is in view, as a large PNG." }, saveImage)}
      </div>
    </div>
    <div class="picture data-image">
      <canvas tabindex="0" role="img" aria-label="${PICTURES[picture][0]} image of the stack. Arrows move it, plus and minus zoom, and 0 shows all."
        ${mount(connect, stack, picture === "blurred")}></canvas>
    </div>
    <p class="hint data-caption">${progressOf(stack)}. ${PICTURES[picture][1]} Drag, and scroll or pinch to zoom.</p>
  </div>`;
}
