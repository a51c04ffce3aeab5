// Everything is drawn through a Pen, so that the screen, PNG and SVG share one code path.

/** @import { Pixel, Rect } from "../geometry.js" */
import { scratchContext } from "../theme.js";

/**
 * @typedef {Pick<CanvasPath, "moveTo" | "lineTo" | "closePath">
 *   & {circle: (x: number, y: number, radius: number) => void}} Path
 */

/**
 * @typedef {object} Style
 * @property {string} [fill]
 * @property {string} [stroke]
 * @property {number} [width]
 * @property {number[]} [dash]
 * @property {number} [alpha]
 */

/**
 * @typedef {object} TextStyle
 * @property {string} fill
 * @property {number} [size]
 * @property {boolean} [bold]
 * @property {number} [alpha]
 * @property {"start" | "middle" | "end"} [anchor]
 * @property {boolean} [upright] Whether it reads from bottom to top.
 */

/** @typedef {[Pixel, Pixel, Pixel]} Corners Where an image's top left, top right and bottom left go. */

/**
 * @typedef {object} Pen
 * @property {number} hair The width of the thinnest line that is still sharp.
 * @property {(trace: (path: Path) => void, style: Style) => void} path
 * @property {(boxes: number[], fill: string, alpha?: number) => void} boxes Fills rectangles, each given
 *   by two opposite corners, on whole device pixels. One without width or height is a hairline.
 * @property {(text: string, x: number, y: number, style: TextStyle) => void} text Centred on y.
 * @property {(text: string, size?: number, bold?: boolean) => number} measure
 * @property {(make: () => HTMLCanvasElement, corners: Corners, smooth: boolean, alpha?: number) => void} image
 * @property {(rect: Rect, draw: () => void) => void} clip
 */

export const TEXT_SIZE = 11;

/** From the middle of a line of digits down to its baseline, as a share of the font's size. */
export const BASELINE = 0.35;

/**
 * @param {string} family
 * @param {number} [size]
 * @param {boolean} [bold]
 */
export function cssFont(family, size = TEXT_SIZE, bold = false) {
  return `${bold ? 600 : 400} ${size}px ${family}`;
}

/** @type {Map<string, number>} */
const widths = new Map();
/** @type {CanvasRenderingContext2D | undefined} */
let ruler;

/**
 * @param {string} text
 * @param {string} font
 */
export function measureText(text, font) {
  let width = widths.get(font + text);
  if (width === undefined) {
    if (widths.size > 1000) widths.clear();
    ruler ??= scratchContext();
    ruler.font = font;
    width = ruler.measureText(text).width;
    widths.set(font + text, width);
  }
  return width;
}

/**
 * The matrix that takes an image's pixels to its corners.
 *
 * @param {HTMLCanvasElement} image
 * @param {Corners} corners
 * @returns {[number, number, number, number, number, number]}
 */
export function imageMatrix({ width, height }, [[x, y], across, down]) {
  return [
    (across[0] - x) / width,
    (across[1] - y) / width,
    (down[0] - x) / height,
    (down[1] - y) / height,
    x,
    y,
  ];
}

/** Device pixels in a hairline. @param {number} ratio */
function thinnest(ratio) {
  return Math.max(1, Math.round(0.7 * ratio));
}

/** The same in CSS pixels. @param {number} ratio */
export const hairOf = (ratio) => thinnest(ratio) / ratio;

/** A pen that leaves no mark. @param {Pen} pen @returns {Pen} */
export function dry(pen) {
  return { ...pen, path() {}, boxes() {}, text() {}, image() {} };
}

/**
 * A pen whose marks are fainter (below 1) or heavier (above).
 *
 * @param {Pen} pen
 * @param {number} weight
 * @returns {Pen}
 */
export function pressed(pen, weight) {
  const scaled = (alpha = 1) => Math.min(1, alpha * weight);
  return {
    ...pen,
    path: (trace, style) =>
      pen.path(trace, {
        ...style,
        alpha: scaled(style.alpha),
        width: (style.width ?? 1) * Math.max(1, weight),
      }),
    boxes: (boxes, fill, alpha) => pen.boxes(boxes, fill, scaled(alpha)),
    text: (text, x, y, style) => pen.text(text, x, y, { ...style, alpha: scaled() }),
    image: (make, corners, smooth, alpha) => pen.image(make, corners, smooth, scaled(alpha)),
  };
}

/**
 * Sizes and clears a canvas, and returns a pen that draws on it in CSS pixels.
 *
 * @param {HTMLCanvasElement} canvas
 * @param {{width: number, height: number}} size
 * @param {number} ratio Device pixels per CSS pixel.
 * @param {{font: string, surface: string}} theme
 * @returns {Pen}
 */
export function canvasPen(canvas, size, ratio, { font: family, surface }) {
  const [width, height] = [Math.round(size.width * ratio), Math.round(size.height * ratio)];
  if (canvas.width !== width || canvas.height !== height) {
    Object.assign(canvas, { width, height });
  }
  Object.assign(canvas.style, { width: `${width / ratio}px`, height: `${height / ratio}px` });
  // Opaque, so that a compositor without a GPU can copy it and need not blend it.
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
  context.resetTransform();
  context.globalAlpha = 1;
  context.fillStyle = surface;
  context.fillRect(0, 0, width, height);
  context.scale(ratio, ratio);
  context.lineJoin = "round";
  const thin = thinnest(ratio);
  // Setting a font, even the same one, makes the browser bring the page's styles up to date.
  let font = "";
  /** @param {string} wanted */
  const useFont = (wanted) => {
    if (wanted !== font) context.font = font = wanted;
  };

  /** @type {Path} */
  const path = {
    moveTo: (x, y) => context.moveTo(x, y),
    lineTo: (x, y) => context.lineTo(x, y),
    closePath: () => context.closePath(),
    circle(x, y, radius) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    },
  };

  return {
    hair: hairOf(ratio),

    path(trace, { fill, stroke, width = 1, dash = [], alpha = 1 }) {
      context.beginPath();
      trace(path);
      context.globalAlpha = alpha;
      if (fill) {
        context.fillStyle = fill;
        context.fill();
      }
      if (stroke) {
        context.strokeStyle = stroke;
        context.lineWidth = width;
        context.setLineDash(dash);
        context.lineCap = dash.length > 0 ? "butt" : "round";
        context.stroke();
      }
    },

    // One call per rectangle: a software rasteriser is far slower with one path of thousands.
    boxes(boxes, fill, alpha = 1) {
      context.save();
      context.resetTransform();
      context.fillStyle = fill;
      context.globalAlpha = alpha;
      for (let i = 0; i < boxes.length; i += 4) {
        const x = Math.round(boxes[i] * ratio);
        const y = Math.round(boxes[i + 1] * ratio);
        const across = Math.round(boxes[i + 2] * ratio) - x;
        const down = Math.round(boxes[i + 3] * ratio) - y;
        context.fillRect(x, y, across || thin, down || thin);
      }
      context.restore();
    },

    text(text, x, y, { fill, size = TEXT_SIZE, bold, anchor = "start", upright, alpha = 1 }) {
      useFont(cssFont(family, size, bold));
      context.textAlign = anchor === "middle" ? "center" : anchor === "end" ? "right" : "left";
      context.fillStyle = fill;
      context.globalAlpha = alpha;
      if (!upright) return context.fillText(text, x, y + BASELINE * size);
      context.save();
      context.transform(0, -1, 1, 0, x, y);
      context.fillText(text, 0, BASELINE * size);
      context.restore();
    },

    measure: (text, size, bold) => measureText(text, cssFont(family, size, bold)),

    image(make, corners, smooth, alpha = 1) {
      const image = make();
      context.save();
      context.transform(...imageMatrix(image, corners));
      context.imageSmoothingEnabled = smooth;
      context.globalAlpha = alpha;
      context.drawImage(image, 0, 0);
      context.restore();
    },

    clip({ x, y, width, height }, draw) {
      const snap = (/** @type {number} */ value) => Math.round(value * ratio) / ratio;
      context.save();
      context.beginPath();
      context.rect(snap(x), snap(y), snap(x + width) - snap(x), snap(y + height) - snap(y));
      context.clip();
      const outer = font;
      draw();
      context.restore();
      font = outer;
    },
  };
}

/**
 * @param {Path} path
 * @param {Pixel[]} points
 */
export function polyline(path, points) {
  points.forEach(([x, y], i) => {
    if (i === 0) path.moveTo(x, y);
    else path.lineTo(x, y);
  });
}

/**
 * @param {Path} path
 * @param {Pixel[]} points
 */
export function polygon(path, points) {
  polyline(path, points);
  path.closePath();
}

/**
 * Traces a line through x₀, y₀, x₁, y₁ and so on.
 *
 * @param {number[]} coordinates
 * @returns {(path: Path) => void}
 */
export function through(...coordinates) {
  return (path) => {
    path.moveTo(coordinates[0], coordinates[1]);
    for (let i = 2; i < coordinates.length; i += 2) path.lineTo(coordinates[i], coordinates[i + 1]);
  };
}

/** A rectangle as `Pen.boxes` takes it. @param {Rect} rect */
export function boxOf({ x, y, width, height }) {
  return [x, y, x + width, y + height];
}

/** A rectangle as `Pen.image` takes it. @param {Rect} rect @returns {Corners} */
export function cornersOf({ x, y, width, height }) {
  return [
    [x, y],
    [x + width, y],
    [x, y + height],
  ];
}

/**
 * Writes on a pill of the background's colour, to be read over a picture.
 *
 * @param {Pen} pen
 * @param {string} text
 * @param {Pixel} at Its middle.
 * @param {string} fill
 * @param {string} behind
 */
export function writeOver(pen, text, [x, y], fill, behind) {
  const half = Math.max(0, pen.measure(text, 12, true) / 2 - 3);
  pen.path(through(x - half, y, x + half, y), { stroke: behind, width: 16, alpha: 0.88 });
  pen.text(text, x, y, { fill, size: 12, bold: true, anchor: "middle" });
}

/** The four hairlines around a rectangle. @param {Rect} rect */
export function outlineOf(rect) {
  const [x0, y0, x1, y1] = boxOf(rect);
  return [x0, y0, x1, y0, x0, y1, x1, y1, x0, y0, x0, y1, x1, y0, x1, y1];
}
