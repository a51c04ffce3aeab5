// The certificate, or a fitted curve, sampled over what a panel shows.

/**
 * @import { Grid } from "../solver/types.js"
 * @import { Panel } from "./geometry.js"
 * @import { Memo } from "./memo.js"
 * @import { Drawable, Region } from "./types.js"
 */
import { clamp, domainScales, visibleRegion } from "./geometry.js";
import { memo } from "./memo.js";
import { questions } from "./questions.js";

/**
 * Values on a regular grid along a panel's one or two directions, ends included.
 *
 * @typedef {Grid & {values: Float64Array}} Field
 */

/**
 * What to sample.
 *
 * @typedef {object} Request
 * @property {Drawable} frame
 * @property {Grid} grid By the panel's directions.
 * @property {number[]} axes The domain's axes along them.
 * @property {number[]} anchor
 */

/**
 * A grid over what a panel shows: fine enough for its pixels and, within limits, for the data in view.
 *
 * @param {Panel} panel
 * @param {number[]} samples
 * @returns {Grid}
 */
export function gridFor(panel, samples) {
  const size = domainScales(panel).map(({ lo, hi, start, end }, i) => {
    const [pixels, wanted] = [Math.abs(end - start), 3 * samples[panel.axes[i]] * (hi - lo)];
    // Each point costs a sum over the samples, and along a width or a slope the certificate is smooth.
    if (panel.axes[i] >= samples.length) return 49;
    const [fewest, most] =
      panel.axes.length === 1 ? [pixels, 4 * pixels] : [Math.min(pixels / 3, 128), Math.min(pixels, 300)];
    return Math.ceil(clamp(wanted, fewest, most)) + 1;
  });
  return { ...visibleRegion(panel), size };
}

/**
 * The sample of a field that is nearest to a point.
 *
 * @param {Field} field
 * @param {number[]} point
 */
export function valueAt({ lo, hi, size, values }, point) {
  const nearest = size.map((count, i) =>
    Math.round(clamp((point[i] - lo[i]) / (hi[i] - lo[i]), 0, 1) * (count - 1)),
  );
  return values[nearest.reduceRight((index, k, i) => index * size[i] + k, 0)];
}

/** Keeps a function sampled for the current view, and bridges the wait with the last samples. */
export class Sampler {
  /** @type {{request: Request, field: Field} | null} */
  #known = null;
  /** @type {Request | null} */
  #asked = null;
  #era = 0;
  #line = questions();
  #evaluate;
  #onSamples;

  /**
   * @param {(grid: Grid) => Promise<Float64Array> | undefined} evaluate
   * @param {() => void} onSamples
   */
  constructor(evaluate, onSamples) {
    this.#evaluate = evaluate;
    this.#onSamples = onSamples;
  }

  /** @param {Request} request */
  #ask(request) {
    this.#asked = request;
    const era = this.#era;
    this.#line(async () => {
      const values = await this.#evaluate(inDomain(request));
      if (era !== this.#era || values?.length !== request.grid.size.reduce((a, b) => a * b)) return;
      this.#known = { request, field: { ...request.grid, values } };
      this.#onSamples();
    });
  }

  /** Drops samples that could not even stand in, such as another scene's. */
  forget() {
    this.#known = null;
    this.#asked = null;
    this.#era++;
  }

  /**
   * The best samples at hand, on the grid asked for; null if none cover enough of it.
   *
   * @param {Request | null} request
   * @returns {Field | null}
   */
  sample(request) {
    if (!request) return null;
    if (!this.#asked || !sameRequest(this.#asked, request)) this.#ask(request);
    if (!this.#known || String(this.#known.request.axes) !== String(request.axes)) return null;
    const { field } = this.#known;
    if (sameGrid(field, request.grid)) return field;
    return coverage(field, request.grid) > 0.3 ? resample(field, request.grid) : null;
  }
}

/**
 * @param {Grid} a
 * @param {Grid} b
 */
function sameGrid(a, b) {
  return String([a.lo, a.hi, a.size]) === String([b.lo, b.hi, b.size]);
}

/**
 * @param {Request} a
 * @param {Request} b
 */
function sameRequest(a, b) {
  return a.frame === b.frame && sameGrid(inDomain(a), inDomain(b));
}

/**
 * @param {Request} request
 * @returns {Grid}
 */
function inDomain({ grid, axes, anchor }) {
  /**
   * @param {number[]} shown
   * @param {number[]} rest
   */
  const spread = (shown, rest) => rest.map((value, axis) => shown[axes.indexOf(axis)] ?? value);
  const single = anchor.map(() => 1);
  return { lo: spread(grid.lo, anchor), hi: spread(grid.hi, anchor), size: spread(grid.size, single) };
}

/**
 * The share of a region that a field covers.
 *
 * @param {Region} field
 * @param {Region} region
 */
function coverage(field, { lo, hi }) {
  const shares = lo.map(
    (_, i) => (Math.min(hi[i], field.hi[i]) - Math.max(lo[i], field.lo[i])) / (hi[i] - lo[i]),
  );
  return shares.reduce((product, share) => product * Math.max(0, share), 1);
}

/** @type {Memo<Field>} */
const resampled = memo(2);

/**
 * Interpolates linearly on another grid. Beyond the field, its edge goes on.
 *
 * @param {Field} field
 * @param {Grid} grid
 * @returns {Field}
 */
export function resample(field, grid) {
  return resampled(field.values, JSON.stringify(grid), () => interpolate(field, grid));
}

/**
 * @param {Field} field
 * @param {Grid} grid
 */
function interpolate(field, grid) {
  const [columns, rows] = [0, 1].map((i) =>
    Float64Array.from({ length: grid.size[i] ?? 1 }, (_, k) => {
      if (i >= grid.size.length) return 0;
      const x = grid.lo[i] + (k * (grid.hi[i] - grid.lo[i])) / (grid.size[i] - 1);
      return clamp((x - field.lo[i]) / (field.hi[i] - field.lo[i]), 0, 1) * (field.size[i] - 1);
    }),
  );
  const source = field.values;
  const values = new Float64Array(columns.length * rows.length);
  let at = 0;
  for (let j = 0; j < rows.length; j++) {
    const below = Math.floor(rows[j]) * field.size[0];
    const above = Math.ceil(rows[j]) * field.size[0];
    const rise = rows[j] % 1;
    for (let i = 0; i < columns.length; i++) {
      const left = Math.floor(columns[i]);
      const right = Math.ceil(columns[i]);
      const run = columns[i] - left;
      const low = source[below + left] + run * (source[below + right] - source[below + left]);
      const high = source[above + left] + run * (source[above + right] - source[above + left]);
      values[at++] = low + rise * (high - low);
    }
  }
  return { ...grid, values };
}

/**
 * The frame's own samples of the certificate; in 3D, their plane nearest to the anchor.
 *
 * @param {Drawable} frame
 * @param {number[]} axes
 * @param {number[]} anchor
 * @returns {Field}
 */
export function wholeCertificate({ certificate, certificateSize }, axes, anchor) {
  const nearest = anchor.map((x, axis) => Math.round(x * (certificateSize[axis] - 1)));
  return {
    lo: axes.map(() => 0),
    hi: axes.map(() => 1),
    size: axes.map((axis) => certificateSize[axis]),
    values: sliceOf(certificate, certificateSize, axes, nearest),
  };
}

/** @type {Memo<Float64Array>} */
const slices = memo();

/**
 * A plane of a volume. An array with fewer than three axes is returned as it is.
 *
 * @param {Float64Array} values
 * @param {number[]} size
 * @param {number[]} axes The plane's.
 * @param {number[]} index Of any element in the plane.
 */
export function sliceOf(values, size, [across, up], index) {
  if (size.length < 3) return values;
  const stride = [1, size[0], size[0] * size[1]];
  const depth = 3 - across - up;
  const first = index[depth] * stride[depth];
  /** @type {(_: unknown, k: number) => number} */
  const pick = (_, k) =>
    values[first + (k % size[across]) * stride[across] + Math.floor(k / size[across]) * stride[up]];
  return slices(values, `${depth} ${first}`, () =>
    Float64Array.from({ length: size[across] * size[up] }, pick),
  );
}
