// The picture's colours. Orange against blue carries the sign, and survives every common form of
// colour blindness. Marks in green and magenta also differ in shape, so hue never stands alone.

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
 * @property {string} excess Where |η| > 1.
 * @property {string} method A rival method's own marks.
 * @property {string} font
 * @property {Uint32Array} ramp The heat map's pixels for shades from −1 to 1; see `shadeIndex`.
 * @property {Uint32Array} greys The same without hue, for images, on which coloured marks must show.
 */

const LIGHT = {
  marks: {
    positive: "#c2480a",
    negative: "#1560bd",
    candidate: "#00805c",
    excess: "#c41a78",
    method: "#5b36b8",
  },
  above: ["#fbfaf8", "#fdeacd", "#fbcd94", "#f5a55b", "#d96f24", "#8f3a0c"],
  below: ["#fbfaf8", "#dcebf7", "#afd2ee", "#7ab0e2", "#3f7fc8", "#1c478c"],
  greys: ["#fbfaf8", "#b4b5b9", "#74777e", "#40434b", "#16181d", "#000000"],
};

const DARK = {
  marks: {
    positive: "#ffab52",
    negative: "#6db8ff",
    candidate: "#3fe0b0",
    excess: "#ff6fc0",
    method: "#c6b0ff",
  },
  above: ["#14171d", "#392a20", "#68411f", "#a05d1d", "#e0912f", "#ffdfa3"],
  below: ["#14171d", "#1a2c44", "#1e4570", "#2663a3", "#4f97dd", "#c0e2ff"],
  greys: ["#0b0d11", "#4a4d54", "#85888f", "#bfc1c6", "#f4f5f7", "#ffffff"],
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
  const { marks, above, below, greys } = 0.3 * red + 0.6 * green + 0.1 * blue < 128 ? DARK : LIGHT;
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
  };
  probe.remove();
  return theme;
}

/** A canvas off the page. */
export function scratchContext(width = 1, height = 1) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
}

/**
 * Calls back when the system's colour scheme or the pixel density changes.
 *
 * @param {() => void} callback
 * @param {AbortSignal} signal
 */
export function watchDisplay(callback, signal) {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", callback, { signal });
  const watchDensity = () => {
    const changed = () => {
      callback();
      watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, {
      signal,
      once: true,
    });
  };
  watchDensity();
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
