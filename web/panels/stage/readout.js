/** @import { Frame } from "../../solver/types.js" */
/** @import { State } from "../../state/state.js" */
import { html, nothing } from "lit/html.js";
import { isHidden } from "../../state/parts.js";
import { modeOf } from "../../state/state.js";
import { isWide, statusIn, toneOf } from "../../state/status.js";
import { wordFor } from "../../state/words.js";
import { formatCount, formatFloor, formatNumber, formatPower } from "../../ui/format.js";
import { when } from "../../ui/widgets.js";

/** The bracket closes over so many factors of ten in the gap, which is about where rounding ends it. */
const DECADES = 12;

/**
 * A pane's status, the size of its grid, and the gap as a bracket between floor and cost.
 * @param {State} state
 * @param {number} pane
 */
export function readout(state, pane) {
  const frame = state.runs[pane]?.frame;
  const guessing = modeOf(state) === "guess";
  const row = frame?.history.at(-1);
  const proof = row || guessing ? frame : undefined;
  const status = statusIn(state, pane);
  const tone = toneOf(status);

  /**
   * @param {"status" | "iteration" | "vertices" | "sources" | "splits" | "floor" | "gap" | "cost"} name
   * @param {unknown} value
   * @param {{tone?: unknown, hint?: string, more?: unknown}} [look]
   */
  function entry(name, value, { tone, hint, more } = {}) {
    const word = wordFor(state, `readout.${name}`);
    return when(
      !isHidden(state, name),
      () => html`<div class="readout-${name}" title=${hint || word.hint}><dt>${word.label}</dt><dd
        class=${name === "status" ? name : nothing} data-tone=${tone || nothing}>${value ?? "–"}${more}</dd></div>`,
    );
  }

  const { label, hint } = wordFor(state, status);
  const polish = frame?.stage === "polish" && state.runs[pane].setup.scene.polish;
  const iteration =
    row &&
    `${formatCount(row.iteration)}${polish ? ` + ${wordFor(state, "playback.polish").label.toLowerCase()}` : ""}`;
  const splits = modeOf(state) === "split" ? (state.runs[0].setup.scene.partition?.length ?? 0) : null;
  return html`<div class="readout-frame" ?hidden=${isHidden(state, "readout")}><dl class="readout">${[
    entry("status", label, { tone, hint }),
    guessing
      ? entry("sources", frame?.spikes.length)
      : splits === null
        ? entry("iteration", iteration)
        : entry("splits", splits),
    guessing ? nothing : entry("vertices", row && formatCount(row.vertices)),
    entry("floor", proof && formatFloor(proof.lowerBound, digitsOf(proof.lowerBound))),
    entry("gap", proof && formatPower(proof.gap), {
      tone: tone === "warning" && proof && isWide(proof) && tone,
      more: html`<span class="bracket" .style=${`--open: ${openness(proof).toFixed(3)}`}></span>`,
    }),
    entry("cost", proof && formatNumber(proof.objective, digitsOf(proof.objective))),
  ]}</dl></div>`;
}

/** As many digits as fit, beside leading zeros or a power of ten. @param {number} value */
const digitsOf = (value) => (value >= 1e7 || value < 1e-3 ? 4 : value < 1 ? 6 : 8);

/** From 1, while nothing is proven, to 0. @param {Frame} [frame] */
function openness(frame) {
  if (!frame || !Number.isFinite(frame.gap)) return 1;
  return frame.gap > 0
    ? Math.min(1, Math.max(0, 1 + Math.log10(frame.gap / Math.abs(frame.objective)) / DECADES))
    : 0;
}
