// The panels of an image or a volume, all of one shape.

/**
 * @import { Rect } from "../geometry.js"
 * @import { Model } from "../model.js"
 * @import { View } from "../types.js"
 * @import { Layout, Space } from "./layout.js"
 * @import { PlaneLayer } from "./plane.js"
 * @import { Drawing, Stage } from "./stage.js"
 */
import { bottom, clamp, right } from "../geometry.js";
import { drawCube } from "./cube.js";
import { drawCut } from "./cut.js";
import { drawPlane } from "./plane.js";

/** @typedef {PlaneLayer | "cube" | "cut"} Tile */
/** @typedef {{left: number, right: number, top: number, bottom: number, between: number}} Margins */
/** @typedef {{width: number, height: number, aspect: number, margin: Margins}} Room */

/** Panels smaller than this do without ticks and colour bars, which would take half their room. */
const SMALL = 170;

/**
 * @param {Model} model
 * @param {View} view
 * @param {boolean} compact
 * @returns {Tile[]}
 */
function tilesOf({ dimension, lifted, guess }, { layer, cut }, compact) {
  const data = layer !== "overview" && layer !== "certificate" && layer !== "bound";
  if (dimension === 3 && !(lifted && data)) {
    if (layer === "overview") return lifted ? ["measurements", "cube"] : ["cube", "certificate"];
    return ["cube", layer === "panels" ? "measurements" : layer];
  }
  if (layer === "panels") return ["measurements", "fit", "residual"];
  if (cut && !data) return [layer === "overview" ? "recovery" : layer, "cut"];
  if (layer === "overview") return compact ? ["recovery"] : ["blurred", "recovery"];
  return [guess && layer === "bound" ? "certificate" : layer];
}

/**
 * Width over height of the domain, such that a round source looks round.
 *
 * @param {Model} model
 */
function aspectOf({ image, units, scene: { kernel, samples } }) {
  const { sigma } = kernel;
  if (samples.length === 3) return 1;
  const ratio = image
    ? Math.abs(units[0].length / units[1].length)
    : Array.isArray(sigma)
      ? sigma[1] / sigma[0]
      : 1;
  return clamp(ratio || 1, 1 / 6, 6);
}

/**
 * Equal panels in so many columns.
 *
 * @param {Room} room
 * @param {number} count
 * @param {number} columns
 * @returns {Rect[]}
 */
function inColumns({ width, height, aspect, margin }, count, columns) {
  const around = margin.top + margin.bottom;
  const wide = (width - margin.left - margin.right - (columns - 1) * margin.between) / columns;
  const tall = height / Math.ceil(count / columns) - around;
  const side = Math.floor(Math.max(24, Math.min(wide, tall * aspect)));
  const size = { width: side, height: Math.floor(side / aspect) };
  return Array.from({ length: count }, (_, i) => ({
    x: margin.left + (i % columns) * (side + margin.between),
    y: margin.top + Math.floor(i / columns) * (size.height + around),
    ...size,
  }));
}

/**
 * One large panel with two small ones beside it.
 *
 * @param {Room} room
 * @returns {Rect[]}
 */
function withInsets(room) {
  const { aspect, margin } = room;
  const around = margin.top + margin.bottom;
  const fixed = margin.left + margin.right;
  const width = fixed + (room.width - fixed - margin.between + (aspect * around) / 2) / 1.5;
  const [large] = inColumns({ ...room, width }, 1, 1);
  const height = Math.floor((large.height - around) / 2);
  const small = { x: right(large) + margin.between, width: Math.floor(height * aspect), height };
  return height < 150 ? [] : [large, { ...small, y: large.y }, { ...small, y: bottom(large) - height }];
}

/**
 * The arrangement whose first panel is largest.
 *
 * @param {Room} room
 * @param {Tile[]} tiles
 * @param {boolean} overflows Whether a column may run past the height.
 */
function arrange(room, tiles, overflows) {
  const count = tiles.length;
  const column = inColumns(overflows ? { ...room, height: count * room.height } : room, count, 1);
  if (tiles[1] === "cut") column[1].height = Math.min(column[1].height, 180);
  const row = tiles[0] === "cube" ? { ...room, margin: { ...room.margin, left: 8 } } : room;
  return [column, inColumns(row, count, count), count === 3 ? withInsets(room) : []].reduce((best, other) =>
    count > 1 && other[0]?.width > best[0].width ? other : best,
  );
}

/**
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Layout}
 */
export function tileLayout(model, view, { width, height, scrolls, compact }) {
  const tiles = tilesOf(model, view, compact);
  const named = model.dimension === 3 || model.fourier || model.units.some(({ label }) => label);
  // A second panel of another kind has ticks of its own.
  const mixed = tiles.includes("cube") || tiles[1] === "cut" || (model.fourier && tiles[0] === "blurred");
  const left = named ? 46 : width > 480 || mixed ? 42 : 34;
  const full = { left, right: 10, top: 34, bottom: named ? 38 : 24, between: mixed ? 50 : 22 };
  const bare = { left: 2, right: 2, top: 22, bottom: 4, between: 10 };
  // On a phone a column runs past the height rather than shrink. The overview is meant for one glance.
  const overflows = scrolls && width < 520 && tiles[0] !== "blurred";
  const room = { width, height, aspect: aspectOf(model) };
  const [first] = arrange({ ...room, margin: full }, tiles, overflows);
  const small = Math.max(first.width, first.height) < SMALL + (tiles[0] === "blurred" ? 50 : 0);
  const margin = small && tiles[1] !== "cut" ? bare : full;
  const rects = arrange({ ...room, margin }, tiles, overflows);
  const last = rects[rects.length - 1];

  /** @param {Stage} stage */
  function draw(stage) {
    /** @type {Drawing} */
    const drawing = { panels: [], legend: [] };
    for (const [i, tile] of tiles.entries()) {
      if (tile === "cube" || tile === "cut") continue;
      const own = mixed || rects[i].x === margin.left;
      const { panels, legend } = drawPlane(
        { ...stage, paired: tiles[0] === "blurred" && !model.fourier },
        rects[i],
        tile,
        margin === bare ? "none" : own ? "all" : "bottom",
      );
      drawing.panels.push(...panels);
      drawing.legend.push(...legend);
    }
    const cube = rects[tiles.indexOf("cube")];
    if (cube) {
      drawing.cube = { ...cube, height: cube.height + Math.max(0, margin.bottom - 8) };
      drawing.legend.push(...drawCube(stage, drawing.cube, drawing.panels[0] ?? null));
    }
    if (tiles[1] !== "cut" || !view.cut) return drawing;
    const { legend, cut } = drawCut(stage, rects[1], drawing.panels[0], view.cut);
    return { ...drawing, cut, legend: [...drawing.legend, ...legend] };
  }
  return {
    width: right(last) + margin.right,
    height: bottom(last) + margin.bottom,
    size: rects[0].width,
    draw,
  };
}
