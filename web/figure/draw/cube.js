// The 3D view: the octree, the slice and the sources, seen from any side.

/**
 * @import { Pixel, Rect } from "../geometry.js"
 * @import { View } from "../types.js"
 * @import { Path, Pen, Style } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { resample, wholeCertificate } from "../field.js";
import { middle, Scale } from "../geometry.js";
import { axisName, drawTitle } from "./axes.js";
import { drawField } from "./heat.js";
import { traceMesh } from "./lattice.js";
import { cellEntries } from "./mesh.js";
import { drawMethod, methodEntries } from "./method.js";
import { drawPeak } from "./notes.js";
import { traceOctree } from "./octree.js";
import { polygon, polyline } from "./pen.js";
import { certificateShading, relief } from "./shading.js";
import { drawSources, sourceGlyphs } from "./sources.js";

/**
 * A parallel projection with the third axis upwards.
 *
 * @param {Pick<View, "yaw" | "pitch">} view
 * @param {Rect} rect
 */
export function camera(view, rect) {
  const [yaw, pitch] = [view.yaw, view.pitch].map((degrees) => (degrees * Math.PI) / 180);
  const across = [Math.cos(yaw), Math.sin(yaw), 0];
  const up = [-Math.sin(yaw) * Math.sin(pitch), Math.cos(yaw) * Math.sin(pitch), Math.cos(pitch)];
  const toward = [Math.sin(yaw) * Math.cos(pitch), -Math.cos(yaw) * Math.cos(pitch), Math.sin(pitch)];
  const [x, y] = middle(rect);
  const size = Math.min(rect.width / 1.5, rect.height / 1.74);
  /**
   * @param {number[]} direction
   * @param {number[]} point
   */
  const along = (direction, point) =>
    direction[0] * (point[0] - 0.5) + direction[1] * (point[1] - 0.5) + direction[2] * (point[2] - 0.5);
  /** @param {number[]} point @returns {Pixel} */
  const project = (point) => [x + size * along(across, point), y - size * along(up, point)];
  return { project, toward, size };
}

/** @typedef {ReturnType<typeof camera>} Camera */

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {import("../geometry.js").Panel | null} slice The panel that shows the slice flat.
 * @returns {LegendEntry[]}
 */
export function drawCube(stage, rect, slice) {
  const { penFor, theme, model, view, anchor, sliceAxis } = stage;
  const lens = camera(view, rect);
  const { project } = lens;
  drawTitle(stage, rect, stage.say("title.octree"), 13);
  drawWalls(stage, lens);
  drawOctree(stage, lens, false);
  drawSlice(stage, lens, slice);
  drawOctree(stage, lens, true);
  /** @param {Path} path */
  const plumbLines = (path) => {
    for (const { position } of model.guess ?? model.truth) {
      const foot = project(position.with(sliceAxis, anchor[sliceAxis]));
      polyline(path, [project(position), foot]);
      path.circle(...foot, 1);
    }
  };
  penFor(model.guess ? "guess" : "truth").path(plumbLines, { stroke: theme.ink, dash: [3, 2] });
  drawMethod(stage, rect, project);
  drawSources(
    stage,
    sourceGlyphs(stage, rect, ({ position }) => project(position)),
  );
  drawPeak(stage, rect, project);
  return [...methodEntries(stage), ...cellEntries(stage).slice(0, 2)];
}

/**
 * The corners of the cube's section across an axis.
 *
 * @param {number} axis
 * @param {number} at
 */
function square(axis, at) {
  return [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map((corner) => corner.toSpliced(axis, 0, at));
}

/**
 * The cells in a plane across an axis.
 *
 * @param {Stage} stage
 * @param {Camera} lens
 * @param {number} axis
 * @param {number} at
 * @param {number} alpha
 */
function drawSection({ pen, penFor, theme, model, shows }, { project, size }, axis, at, alpha) {
  if (!model.frame || !shows("cells")) return;
  const scale = new Scale(0, 1, 0, size);
  const panel = { x: scale, y: scale, axes: [0, 1, 2].toSpliced(axis, 1) };
  const { edges, candidateEdges } = traceMesh(model.frame, panel, [at, at, at], 5);
  const lines = edges.concat(candidateEdges);
  /** @param {Path} path */
  const trace = (path) => {
    for (let i = 0; i < lines.length; i += 4) {
      polyline(
        path,
        [i, i + 2].map((k) => project(lines.slice(k, k + 2).toSpliced(axis, 0, at))),
      );
    }
  };
  penFor("cells").path(trace, { stroke: theme.ink, width: Math.min(0.9, pen.hair), alpha });
}

/**
 * The three far faces are shaded like the corner of a room, which shows which way the cube is turned.
 *
 * @param {Stage} stage
 * @param {Camera} lens
 */
function drawWalls(stage, lens) {
  const { pen, theme } = stage;
  const { project, toward } = lens;
  const far = toward.map((component) => (component > 0 ? 0 : 1));
  for (const axis of [0, 1, 2]) {
    /** @param {number} at */
    const face = (at) => (/** @type {Path} */ path) => polygon(path, square(axis, at).map(project));
    pen.path(face(far[axis]), { fill: theme.ink, alpha: 0.015 + 0.012 * axis });
    pen.path(face(far[axis]), { stroke: theme.muted, alpha: 0.5 });
    pen.path(face(1 - far[axis]), { stroke: theme.muted, alpha: 0.12 });
    drawSection(stage, lens, axis, far[axis], 0.13);
    // Each axis is named along an edge on the outline, a little outside the cube.
    const edge = far.map((side, i) => (i === (axis === 2 ? 0 : 2) ? side : 1 - side));
    const outside = edge.map((side) => 0.5 + (side - 0.5) * 1.1);
    for (const [at, text] of /** @type {const} */ ([
      [0.04, "0"],
      [0.5, axisName(stage, axis)],
      [0.96, "1"],
    ])) {
      if (at !== 0.5 && (stage.model.units[axis].length !== 1 || lens.size < 100)) continue;
      pen.text(text, ...project(outside.with(axis, at)), {
        fill: theme.muted,
        anchor: "middle",
        bold: at === 0.5,
      });
    }
  }
}

/**
 * @param {Stage} stage
 * @param {Camera} lens
 * @param {import("../geometry.js").Panel | null} panel
 */
function drawSlice(stage, { project }, panel) {
  const { pen, theme, model, view, axes, anchor, sliceAxis } = stage;
  const cut = anchor[sliceAxis];
  if (model.frame) {
    const sharp = panel && view.zoom === 1 && stage.certificate(panel);
    const source = sharp || wholeCertificate(model.frame, axes, anchor);
    // Half a step inside the edges, so that the image ends on them.
    const field = resample(source, { lo: [1 / 128, 1 / 128], hi: [127 / 128, 127 / 128], size: [64, 64] });
    const shading = certificateShading({ ...relief(field.values, model.oneSided), depth: 1 }, model.oneSided);
    drawField(stage, field, shading, (x, y) => project([x, y].toSpliced(sliceAxis, 0, cut)), 0.8);
  }
  pen.path((path) => polygon(path, square(sliceAxis, cut).map(project)), {
    stroke: theme.accent,
    width: 1.5,
  });
}

/**
 * Draws what lies before the slice, or behind it. Deeper levels are darker.
 *
 * @param {Stage} stage
 * @param {Camera} lens
 * @param {boolean} before
 */
function drawOctree({ penFor, theme, model, sliceAxis: axis, anchor }, { project, toward }, before) {
  if (!model.frame || model.guess) return;
  const { levels, candidates } = traceOctree(model.frame);
  /**
   * @param {Pen} pen
   * @param {number[]} edges
   * @param {Style} style
   */
  const draw = (pen, edges, style) => {
    /** @param {Path} path */
    const trace = (path) => {
      for (let i = 0; i < edges.length; i += 6) {
        const side = (edges[i + axis] + edges[i + 3 + axis]) / 2 - anchor[axis];
        const inFront = side * toward[axis] >= 0;
        if (inFront === before)
          polyline(path, [project(edges.slice(i, i + 3)), project(edges.slice(i + 3, i + 6))]);
      }
    };
    pen.path(trace, { ...style, width: Math.min(0.9, pen.hair) });
  };
  for (const [level, edges] of levels.entries())
    draw(penFor("cells"), edges, { stroke: theme.ink, alpha: 0.16 + 0.06 * level });
  draw(penFor("candidates"), candidates, { stroke: theme.candidate, alpha: 0.9 });
}
