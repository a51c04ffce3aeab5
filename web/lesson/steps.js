/** @import { Context } from "../element/context.js" */
/** @import { Mark, View } from "../figure/types.js" */
/** @import { Preset } from "../solver/types.js" */
/** @import { Overrides } from "../state/draft.js" */
/** @import { Goal, Opening } from "../state/session.js" */
/** @import { Child } from "../ui/dom.js" */
import { DEFAULT_VIEW } from "../figure/view.js";
import { END, START } from "../run/lane.js";
import { override, presetDraft } from "../state/draft.js";
import { iterationOf } from "../state/store.js";
import { h } from "../ui/dom.js";
import { captioned, display, fraction, gap, inline, sub, sup } from "./math.js";

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {() => Element[]} body
 * @property {string} task What to try in the figure.
 * @property {{label: string, run: (context: Context) => unknown}} [action]
 * @property {string} preset
 * @property {Overrides} [changes] To the preset.
 * @property {Overrides} [rival]
 * @property {Goal} goal An iteration before the end is held while spikes are dragged.
 * @property {Partial<View>} [view] What it hides is also left out of the legend, until explained.
 */

const p = (/** @type {Child[]} */ ...children) => h("p", {}, ...children);
const term = (/** @type {string} */ text) => h("strong", {}, text);

/** @type {Mark[]} */
const SELECTION = ["candidates", "splitting", "bound"];
/** @type {Mark[]} */
const HEIGHTS = ["excess", "levels"];

/** @type {Step["action"]} */
const REFINE = {
  label: "Refine once",
  run: ({ session }) => session.seek(iterationOf(session.state.runs) + 1),
};

/** @type {Step[]} */
export const STEPS = [
  {
    title: "Points, seen through a blur",
    body: () => [
      p(
        "Stars in a telescope and molecules under a microscope are points, but the instrument records smudges on a few coarse pixels.",
      ),
      p(
        "Here three points, one of them negative, have become 15 × 15 numbers ",
        inline("y"),
        ". From those numbers alone: how many points are there, where, and how strong?",
      ),
    ],
    task: "Drag a spike, and see what the instrument records.",
    preset: "paper-2d",
    goal: START,
    view: { layer: "measurements", hidden: ["cells", "recovered", ...SELECTION, ...HEIGHTS] },
  },
  {
    title: "Ask for the cheapest explanation",
    body: () => [
      p(
        "Take the same puzzle on a line. Any guess ",
        inline("μ"),
        " at the spikes can be blurred, giving ",
        inline("Aμ"),
        ", and held against the data. We give it a cost:",
      ),
      display(
        "J(μ) =",
        captioned("total weight", "λ‖μ‖"),
        "+",
        fraction("1", "2"),
        captioned("misfit", sup("‖Aμ − y‖", "2")),
      ),
      p(
        "Paying for weight makes the cheapest guess a handful of spikes. It is easy to find if spikes may stand only on the ",
        term("vertices of a grid"),
        ", the upright lines here. But the true ones fall in between.",
      ),
    ],
    task: "Drag a spike: the recovered ones can only hop from vertex to vertex.",
    preset: "paper-1d",
    goal: 3,
    view: { layer: "measurements", hidden: [...SELECTION, ...HEIGHTS] },
  },
  {
    title: "The leftovers say where to look",
    body: () => [
      p(
        "Take what the guess leaves unexplained, and ask at every position how well a spike there would match it. That curve is the ",
        term("dual certificate"),
        ":",
      ),
      display("η =", sup("A", "∗"), "q,", gap(), "q =", fraction("y − Aμ", "λ")),
      p(
        inline("|η(x)|"),
        " is what a little weight at ",
        inline("x"),
        " would save, divided by what it would cost. On the grid it never passes 1, or we would have bought more. Wherever it ",
        term("rises above 1"),
        ", the grid is missing a bargain.",
      ),
    ],
    task: "Refine, and watch the bumps above the line shrink.",
    action: REFINE,
    preset: "paper-1d",
    goal: 4,
    view: { hidden: SELECTION },
  },
  {
    title: "Bound it, cell by cell",
    body: () => [
      p(
        "Hunting for those bumps could miss one. So we put a ceiling ",
        inline("U"),
        " over each cell, worked out from the curve's slope and bend, that it provably stays under:",
      ),
      display(sub("U", "ω"), "≥ |η(x)|", gap(), "∀x ∈ ω"),
      p(
        "A cell whose ceiling is below 1 hides nothing, and is left alone. The others are ",
        term("candidates"),
        ", and the largest of them are cut in half.",
      ),
    ],
    task: "Point at a cell to see why it is kept or split.",
    action: REFINE,
    preset: "paper-1d",
    goal: 5,
  },
  {
    title: "Solve, bound, split, repeat",
    body: () => [
      p(
        "That is the whole algorithm, and it works the same in the plane. Solve on the grid's vertices, bound the certificate in each cell, split the largest candidates.",
      ),
      p(
        "At first every cell is under suspicion. Soon only those around the sources are, and each round halves their size for about the same few new vertices.",
      ),
    ],
    task: "Scrub the timeline, or drag a spike and see the grid follow.",
    action: { label: "Play it again", run: ({ session }) => session.play(0) },
    preset: "paper-2d",
    goal: "play",
  },
  {
    title: "An answer with a proof",
    body: () => [
      p(
        "Now the certificate touches 1 at the sources and stays below it elsewhere: no bargain is left. The ceilings turn that into a floor ",
        inline("L"),
        " under the cost of every possible answer, on the grid or off it.",
      ),
      display(
        captioned("proven", "L"),
        "≤",
        captioned("best possible", sup("J", "⋆")),
        "≤",
        captioned("ours", "J(μ)"),
      ),
      p(
        "The distance between the two ends is the ",
        term("certified gap"),
        " under the figure. It vouches for the cost, not for the truth: ",
        inline("λ"),
        " still shrinks each weight a little.",
      ),
    ],
    task: "Zoom in: the cells go on halving, far below a pixel.",
    action: {
      label: "Zoom to a source",
      run({ session, zoomTo }) {
        const [source] = session.state.runs[0].frame.spikes;
        if (source) zoomTo(source.position);
      },
    },
    preset: "paper-2d",
    goal: END,
  },
  {
    title: "Why not a fine grid everywhere?",
    body: () => [
      p(
        "To place a source within ",
        inline(sup("2", "−k")),
        ", a uniform grid in the plane needs about ",
        inline(sup("4", "k")),
        " vertices. Refinement adds roughly the same number at every level, so it needs a multiple of ",
        inline("k"),
        ".",
      ),
      p(
        "The uniform grid, in the second pane, runs out of cells long before it gets there. The theorem is in ",
        h("cite", {}, "Grid is Good"),
        ", by Flinth, de Gournay and Weiss.",
      ),
    ],
    task: "Compare the vertices and the gaps under the two figures.",
    action: {
      label: "Show the charts",
      run({ session, focusTab }) {
        session.store.set({ tab: "charts" });
        focusTab();
      },
    },
    preset: "paper-2d",
    // The polish would move both answers off their grids, and hide the difference.
    changes: { polish: false },
    rival: { method: "uniform" },
    goal: "play",
  },
];

/**
 * The scene and view of a step.
 * @param {Preset[]} presets
 * @param {number} index
 * @returns {Opening}
 */
export function lessonOpening(presets, index) {
  const { preset, changes, rival = null, goal, view } = STEPS[index];
  const scene = override(presetDraft(presets, preset).scene, changes ?? {});
  return {
    draft: { scene, rival, preset, edited: Boolean(changes) },
    goal,
    hold: goal !== "play" && goal !== END,
    view: { ...DEFAULT_VIEW, ...view },
  };
}
