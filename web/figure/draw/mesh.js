// The cells of a plane.

/**
 * @import { Panel } from "../geometry.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { clamp, middle } from "../geometry.js";
import { eachCell, traceMesh } from "./lattice.js";
import { boxSwatch } from "./legend.js";
import { rarity } from "./shading.js";

/** How strongly candidates are tinted, and those about to split. */
export const TINT = { candidate: 0.15, splitting: 0.3 };

/** The methods whose atoms lie on the cells' vertices. The others only take their bound from cells. */
const ON_A_GRID = ["refine", "uniform", "hybrid"];

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {{strength?: number, colour?: string, tinted?: boolean}} [style] Untinted, candidates only have edges.
 */
export function drawMesh(stage, panel, { strength = 1, colour = stage.theme.ink, tinted = true } = {}) {
  const { pen, penFor, theme, model, anchor, shows } = stage;
  if (!model.frame || model.guess) return;
  const mesh = traceMesh(model.frame, panel, anchor, pen.hair < 1 ? 2 : 2.5);
  /** @param {number[]} boxes */
  const pixels = (boxes) => boxes.map((value, i) => (i % 2 ? panel.y : panel.x).within(value));
  const plain = pixels(shows("candidates") ? mesh.edges : mesh.edges.concat(mesh.candidateEdges));
  const suspect = pixels(mesh.candidateEdges);
  // A thinner line needs more ink to weigh the same, and a crowded mesh less, or it hides the heat map.
  const density = (lengthOf(plain) + lengthOf(suspect)) / (panel.rect.width * panel.rect.height);
  const weight = ON_A_GRID.includes(model.scene.method) ? strength : strength / 2;
  const ink = (weight * clamp(0.3 / Math.sqrt(density), 0.45, 1)) / Math.sqrt(pen.hair);
  const area = (panel.x.hi - panel.x.lo) * (panel.y.hi - panel.y.lo);
  /** @type {(mark: "cells" | "candidates" | "splitting", boxes: number[], colour: string, alpha: number) => void} */
  const tint = (mark, boxes, colour, alpha) => {
    if (tinted) penFor(mark).boxes(pixels(boxes), colour, alpha * rarity(areaOf(boxes) / area));
  };
  tint("cells", mesh.finer, colour, 0.22 * weight);
  penFor("cells").boxes(plain, colour, 0.27 * ink);
  tint(
    "candidates",
    shows("splitting") ? mesh.candidates : mesh.candidates.concat(mesh.splitting),
    theme.candidate,
    TINT.candidate,
  );
  penFor("candidates").boxes(suspect, theme.candidate, 0.7 * ink);
  tint("splitting", mesh.splitting, theme.candidate, TINT.splitting);
  drawSplits(stage, panel, mesh.splitCells);
}

/**
 * A small cross in each cell that is about to split. In the phase of splitting, the new edges in full.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {number[]} cells
 */
function drawSplits({ penFor, theme, model }, { x, y }, cells) {
  const pen = penFor("splitting");
  const lines = [];
  for (let i = 0; i < cells.length; i += 4) {
    const [x0, y0, x1, y1] = cells.slice(i, i + 4);
    const [across, up] = [x.pixel((x0 + x1) / 2), y.pixel((y0 + y1) / 2)];
    const side = (x1 - x0) * x.gain;
    if (model.phase !== "split") {
      lines.push(...cross(across, up, Math.min(9, 0.17 * side), pen.hair));
      continue;
    }
    lines.push(x.within(x0), up, x.within(x1), up, across, y.within(y0), across, y.within(y1));
    pen.boxes(lines.splice(0), theme.candidate);
    if (side > 20)
      pen.path((path) => path.circle(across, up, 3), {
        fill: theme.surface,
        stroke: theme.candidate,
        width: 1.5,
      });
  }
  pen.boxes(lines, theme.candidate);
}

/**
 * The corners of the cells that are large enough to tell them apart.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 */
export function drawCorners({ penFor, shows, theme, model: { frame, scene }, anchor }, panel) {
  if (!frame || !shows("vertices") || !ON_A_GRID.includes(scene.method)) return;
  /** @type {Map<string, [number, number]>} */
  const corners = new Map();
  // A cell that the panel cuts short has no corner there.
  const real = (/** @type {Panel["x"]} */ { start, end, lo, hi }, /** @type {number} */ pixel) =>
    (Math.abs(pixel - start) > 1e-6 || lo === 0) && (Math.abs(pixel - end) > 1e-6 || hi === 1);
  eachCell(frame, panel, anchor, (_cell, left, top, right, bottom) => {
    if (Math.min(right - left, bottom - top) < 9) return;
    for (const x of [left, right])
      for (const y of [top, bottom])
        if (real(panel.x, x) && real(panel.y, y)) corners.set(`${x} ${y}`, [x, y]);
  });
  const pen = penFor("vertices");
  const radius = corners.size > 150 ? 1.4 : 2.4;
  for (const at of corners.values())
    pen.path((path) => path.circle(...at, radius), { fill: theme.ink, alpha: 0.7 });
}

/** @param {number[]} lines */
function lengthOf(lines) {
  let length = 0;
  for (let i = 0; i < lines.length; i += 4)
    length += Math.abs(lines[i + 2] - lines[i] + lines[i + 3] - lines[i + 1]);
  return length;
}

/** @param {number[]} boxes */
function areaOf(boxes) {
  let area = 0;
  for (let i = 0; i < boxes.length; i += 4) area += (boxes[i + 2] - boxes[i]) * (boxes[i + 3] - boxes[i + 1]);
  return area;
}

/**
 * The sign of a split: the start of the lines along which it will happen.
 *
 * @param {number} x
 * @param {number} y
 * @param {number} length Of an arm.
 * @param {number} hair
 */
function cross(x, y, length, hair) {
  const arm = Math.round(length);
  return [x - arm, y, x + arm + hair, y, x, y - arm, x, y + arm + hair];
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function cellEntries({ model, theme, say }) {
  const grid = ON_A_GRID.includes(model.scene.method);
  /** @type {LegendEntry[]} */
  const entries = [
    { mark: "cells", label: say(grid ? "cells" : "cells.proof"), swatch: boxSwatch(theme.ink, 0, 0.5) },
    { mark: "candidates", label: say("candidates"), swatch: boxSwatch(theme.candidate, TINT.candidate) },
    {
      mark: "splitting",
      label: say("splitting"),
      swatch(pen, theme, rect) {
        boxSwatch(theme.candidate, TINT.splitting)(pen, theme, rect);
        if (model.dimension > 1) pen.boxes(cross(...middle(rect), 3, pen.hair), theme.candidate);
      },
    },
    {
      mark: "vertices",
      label: say("vertices"),
      swatch: (pen, theme, rect) =>
        pen.path((path) => path.circle(...middle(rect), 2.4), { fill: theme.ink }),
    },
  ];
  return grid ? entries : entries.slice(0, 2);
}
