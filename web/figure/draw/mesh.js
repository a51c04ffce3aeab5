// The cells of a plane.

/**
 * @import { Panel, Rect } from "../geometry.js"
 * @import { Theme } from "../theme.js"
 * @import { Pen } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { clamp, grow, middle } from "../geometry.js";
import { traceMesh } from "./lattice.js";
import { boxOf, outlineOf } from "./pen.js";
import { rarity } from "./shading.js";

/** How strongly candidates are tinted, and those about to split. */
export const TINT = { candidate: 0.15, splitting: 0.3 };

/**
 * @param {Stage} stage
 * @param {Panel} panel
 */
export function drawMesh({ pen, theme, model, anchor, shows }, panel, strength = 1, colour = theme.ink) {
  if (!model.frame) return;
  const mesh = traceMesh(model.frame, panel, anchor, pen.hair < 1 ? 2 : 2.5);
  /** @param {number[]} boxes */
  const pixels = (boxes) => boxes.map((value, i) => (i % 2 ? panel.y : panel.x).within(value));
  const plain = pixels(shows("candidates") ? mesh.edges : mesh.edges.concat(mesh.candidateEdges));
  const suspect = pixels(mesh.candidateEdges);
  // A thinner line needs more ink to weigh the same, and a crowded mesh less, or it hides the heat map.
  const density = (lengthOf(plain) + lengthOf(suspect)) / (panel.rect.width * panel.rect.height);
  const ink = (strength * clamp(0.3 / Math.sqrt(density), 0.45, 1)) / Math.sqrt(pen.hair);
  const area = (panel.x.hi - panel.x.lo) * (panel.y.hi - panel.y.lo);
  /** @type {(boxes: number[], colour: string, alpha: number) => void} */
  const tint = (boxes, colour, alpha) =>
    pen.boxes(pixels(boxes), colour, alpha * rarity(areaOf(boxes) / area));
  if (shows("cells")) {
    tint(mesh.finer, colour, 0.22 * strength);
    pen.boxes(plain, colour, 0.27 * ink);
  }
  if (shows("candidates")) {
    const waiting = shows("splitting") ? mesh.candidates : mesh.candidates.concat(mesh.splitting);
    tint(waiting, theme.candidate, TINT.candidate);
    pen.boxes(suspect, theme.candidate, 0.7 * ink);
  }
  if (shows("splitting")) {
    tint(mesh.splitting, theme.candidate, TINT.splitting);
    const crosses = [];
    for (let i = 0; i < mesh.splitCells.length; i += 4) {
      const [x0, y0, x1, y1] = mesh.splitCells.slice(i, i + 4);
      const arm = Math.min(9, 0.17 * (x1 - x0) * panel.x.gain);
      crosses.push(...cross(panel.x.pixel((x0 + x1) / 2), panel.y.pixel((y0 + y1) / 2), arm, pen.hair));
    }
    pen.boxes(crosses, theme.candidate);
  }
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
export function cellEntries({ model }) {
  /**
   * @param {keyof typeof TINT} kind
   * @returns {(pen: Pen, theme: Theme, rect: Rect) => void}
   */
  const tinted = (kind) => (pen, theme, rect) => {
    pen.boxes(boxOf(grow(rect, -2)), theme.candidate, TINT[kind]);
    pen.boxes(outlineOf(grow(rect, -2)), theme.candidate);
    if (kind === "splitting" && model.dimension > 1)
      pen.boxes(cross(...middle(rect), 3, pen.hair), theme.candidate);
  };
  const grid = ["refine", "uniform"].includes(model.scene.method);
  /** @type {LegendEntry[]} */
  const entries = [
    {
      label: grid ? "Cell" : "Cell of the proof",
      mark: "cells",
      swatch: (pen, theme, rect) => pen.boxes(outlineOf(grow(rect, -2)), theme.ink, 0.5),
    },
    { label: "Candidate", mark: "candidates", swatch: tinted("candidate") },
    { label: "About to split", mark: "splitting", swatch: tinted("splitting") },
  ];
  return grid ? entries : entries.slice(0, 2);
}
