// The cells of a 1D scene.

/**
 * @import { Panel, Rect } from "../geometry.js"
 * @import { Span } from "./lattice.js"
 * @import { Stage } from "./stage.js"
 */
import { extent, range, tickStep } from "d3-array";
import { bottom, right, Scale } from "../geometry.js";
import { CANDIDATE, SPLITTING } from "../model.js";
import { drawLeftTicks, drawTitle } from "./axes.js";

/**
 * How a span is filled, given the marks that are switched on.
 *
 * @param {Stage} stage
 * @param {Span} span
 */
export function kindOf({ shows }, { flags }) {
  if (flags & SPLITTING && shows("splitting")) return "splitting";
  return flags & CANDIDATE && shows("candidates") ? "candidate" : "plain";
}

/**
 * The dyadic tree, hanging from its root: each row halves the one above, and the leaves are the
 * cells. A zoomed view leaves out the levels that are much coarser than any cell in it.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @param {Span[]} spans
 * @returns {Panel}
 */
export function drawTree(stage, rect, x, spans) {
  const { pen, penFor, theme, view } = stage;
  const [coarsest = 0, finest = 0] = extent(spans, ({ level }) => level);
  const first = view.zoom > 1 ? Math.max(0, coarsest - 3) : 0;
  const end = Math.max(first + 7, finest + 1);
  const y = new Scale(first, end, rect.y, bottom(rect) - 2);
  const step = Math.max(1, tickStep(0, 22 / y.gain, 1));
  const marks = range(Math.ceil(first / step) * step, end, step);
  drawTitle(stage, rect, stage.say("title.tree"));
  drawLeftTicks(
    stage,
    rect,
    marks.map((level) => ({ pixel: y.pixel(level + 0.5), label: String(level) })),
  );

  /** @type {Record<"ancestors" | "cuts" | ReturnType<typeof kindOf>, number[]>} */
  const boxes = { ancestors: [], plain: [], candidate: [], splitting: [], cuts: [] };
  for (const span of spans) {
    const [from, to] = [x.within(span.lo), x.within(span.hi)];
    const [top, low] = [y.pixel(span.level), y.pixel(span.level + 1)];
    const kind = kindOf(stage, span);
    const widen = kind !== "plain" && to - from < 3 ? 1 : 0;
    boxes.ancestors.push(from, rect.y, to, top);
    boxes[kind].push(from - widen, top, to + widen, low);
    if (to - from >= 3 && span.lo > x.lo) boxes.cuts.push(from, y.within(levelOfVertex(span.lo)), from, low);
  }
  if (y.gain >= 3) {
    for (const level of range(first + 1, end))
      boxes.cuts.push(rect.x, y.pixel(level), right(rect), y.pixel(level));
  }
  penFor("tree").boxes(boxes.ancestors, theme.muted, 0.17);
  penFor("cells").boxes(boxes.plain, theme.muted, 0.65);
  penFor("candidates").boxes(boxes.candidate, theme.candidate, 0.6);
  penFor("splitting").boxes(boxes.splitting, theme.candidate);
  pen.boxes(boxes.cuts, theme.surface);
  return { rect, x, y, axes: [0], carries: ["cells"] };
}

/** The first level whose cells have this vertex. @param {number} position */
function levelOfVertex(position) {
  let level = 0;
  while (!Number.isInteger(position * 2 ** level)) level++;
  return level;
}

/**
 * The vertices as lines through another panel.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @param {Span[]} spans
 */
export function drawVertices({ penFor, theme }, rect, x, spans) {
  if (spans.length === 0) return;
  const vertices = [...spans.map(({ lo }) => lo), 1].filter((at) => at >= x.lo && at <= x.hi);
  const lines = vertices.flatMap((at) => [x.pixel(at), rect.y, x.pixel(at), bottom(rect)]);
  penFor("cells").boxes(lines, theme.ink, 0.2);
}
