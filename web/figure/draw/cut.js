// A line through a 2D scene, along which the certificate shows under its bound as in 1D.

/**
 * @import { Panel, Rect } from "../geometry.js"
 * @import { Stage } from "./stage.js"
 */
import { bottom, clamp, domainScales, right, Scale, visibleRegion } from "../geometry.js";
import { drawDomainAxes } from "./axes.js";
import { boundEntries, drawBound } from "./bound.js";
import { traceSpans } from "./lattice.js";
import { through } from "./pen.js";

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Panel} panel The plane that is cut. A line out of its sight waits at its edge.
 * @param {{along: number, at: number}} line
 */
export function drawCut(stage, rect, panel, { along, at: wanted }) {
  const { pen, theme, model } = stage;
  const seen = visibleRegion(panel);
  const at = clamp(wanted, seen.lo[1 - along], seen.hi[1 - along]);
  const scales = domainScales(panel);
  const pixel = scales[1 - along].pixel(at);
  const { x: left, y: top } = panel.rect;
  const line = along
    ? through(pixel, top, pixel, bottom(panel.rect))
    : through(left, pixel, right(panel.rect), pixel);
  pen.path(line, { stroke: theme.surface, width: 3.5, alpha: 0.6 });
  pen.path(line, { stroke: theme.accent, width: 1.5 });

  const x = new Scale(scales[along].lo, scales[along].hi, rect.x, right(rect));
  const spans = model.frame ? traceSpans(model.frame, x, { along, at }) : [];
  drawDomainAxes(stage, drawBound(stage, rect, x, spans, { along, at }));
  return { cut: { panel, along, at }, legend: boundEntries(stage) };
}
