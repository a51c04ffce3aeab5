// The picture's colours. Orange against blue carries the sign of data and sources, and survives every
// common form of colour blindness. The certificate is violet, so that nobody takes it for the image.
// Marks in other hues also differ in shape, so hue never stands alone.

/**
 * @typedef {object} Theme
 * @property {string} surface
 * @property {string} ink
 * @property {string} muted
 * @property {string} line
 * @property {string} accent
 * @property {string} positive
 * @property {string} negative
 * @property {string} candidate
 * @property {string} certificate
 * @property {string} excess Where |η| > 1.
 * @property {string} method A rival method's own marks.
 * @property {string} font
 * @property {Uint32Array} ramp The data's pixels for shades from −1 to 1; see `shadeIndex`.
 * @property {Uint32Array} greys The same without hue, for images, on which coloured marks must show.
 * @property {Uint32Array} heights The certificate's; below 0, those of a bound that reaches 1.
 */

const LIGHT = {
  marks: {
    positive: "#c2480a",
    negative: "#1560bd",
    candidate: "#00805c",
    certificate: "#7040b8",
    excess: "#cf1766",
    method: "#06687f",
  },
  above: ["#fbfaf8", "#fdeacd", "#fbcd94", "#f5a55b", "#d96f24", "#8f3a0c"],
  below: ["#fbfaf8", "#dcebf7", "#afd2ee", "#7ab0e2", "#3f7fc8", "#1c478c"],
  greys: ["#fbfaf8", "#b4b5b9", "#74777e", "#40434b", "#16181d", "#000000"],
  heights: ["#fcfbfd", "#ece5f8", "#d7c8f1", "#b9a0e4", "#9270cf", "#5b3a9f"],
  over: ["#fbd9e6", "#f8bfd5", "#f4a2c2", "#ee84ae", "#e66398", "#cf1766"],
};

const DARK = {
  marks: {
    positive: "#ffab52",
    negative: "#6db8ff",
    candidate: "#3fe0b0",
    certificate: "#c4a2ff",
    excess: "#ff7ab5",
    method: "#6fe3f5",
  },
  above: ["#14171d", "#392a20", "#68411f", "#a05d1d", "#e0912f", "#ffdfa3"],
  below: ["#14171d", "#1a2c44", "#1e4570", "#2663a3", "#4f97dd", "#c0e2ff"],
  greys: ["#0b0d11", "#4a4d54", "#85888f", "#bfc1c6", "#f4f5f7", "#ffffff"],
  heights: ["#14171d", "#251f38", "#3b2c5f", "#583f92", "#8262c8", "#cdb4ff"],
  over: ["#55203a", "#6c2446", "#842852", "#9e2d60", "#bb3671", "#ff7ab5"],
};

/** Steps of the ramp on each side of zero. */
const STEPS = 255;

/** The place in `Theme.ramp` of a shade from −1 to 1. @param {number} shade */
export function shadeIndex(shade) {
  return shade >= 1 ? 2 * STEPS : shade <= -1 ? 0 : (STEPS + 0.5 + shade * STEPS) | 0;
}

/**
 * Reads the custom properties in force at an element.
 *
 * @param {HTMLElement} host
 * @returns {Theme}
 */
export function readTheme(host) {
  const probe = host.appendChild(document.createElement("span"));
  probe.style.forcedColorAdjust = "none";
  const context = scratchContext();
  /**
   * The browser resolves the colour, whatever its syntax, and a pixel gives it back as numbers.
   *
   * @param {string} name
   * @param {string} fallback
   * @param {string} [behind]
   */
  const resolve = (name, fallback, behind = "#fff") => {
    probe.style.color = `var(--sg-${name}, ${fallback})`;
    for (const colour of [behind, getComputedStyle(probe).color || fallback]) {
      context.fillStyle = colour;
      context.fillRect(0, 0, 1, 1);
    }
    const bytes = [...context.getImageData(0, 0, 1, 1).data.subarray(0, 3)];
    return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
  };
  const surface = resolve("surface", "#fff");
  const [red, green, blue] = channels(surface);
  const { marks, above, below, greys, heights, over } =
    0.3 * red + 0.6 * green + 0.1 * blue < 128 ? DARK : LIGHT;
  const theme = {
    ...marks,
    surface,
    ink: resolve("ink", "#1c2029", surface),
    muted: resolve("muted", "#5b6270", surface),
    line: resolve("line", "#d9dce3", surface),
    accent: resolve("accent", "#4b48c9", surface),
    font: getComputedStyle(host).fontFamily || "sans-serif",
    ramp: buildRamp(above, below),
    greys: buildRamp(greys, greys),
    heights: buildRamp(heights, over),
  };
  probe.remove();
  return theme;
}

/** A canvas off the page. */
export function scratchContext(width = 1, height = 1) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
}

/** @param {string} hex */
function channels(hex) {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

/**
 * @param {string[]} above
 * @param {string[]} below
 */
function buildRamp(above, below) {
  const bytes = new Uint8ClampedArray(4 * (2 * STEPS + 1)).fill(255);
  const sides = [above.map(channels), below.map(channels)];
  for (let i = -STEPS; i <= STEPS; i++) {
    const stops = sides[i < 0 ? 1 : 0];
    const at = (Math.abs(i) / STEPS) * (stops.length - 1);
    const from = stops[Math.floor(at)];
    const to = stops[Math.ceil(at)];
    for (let k = 0; k < 3; k++) bytes[4 * (i + STEPS) + k] = from[k] + (at % 1) * (to[k] - from[k]);
  }
  return new Uint32Array(bytes.buffer);
}
