// Marching squares. It is written by hand because it finds all levels in one pass over the samples;
// a library that scans once per level took most of a frame on an image's certificate.

/** Rings close this many steps outside the grid, where they are clipped away. */
const OUTSIDE = 3;

/**
 * The rings around the samples that reach each level: those at or above a positive one, or at or
 * below a negative one. Holes run the other way round, so the rings of a level fill as one path.
 *
 * @param {Float64Array} values
 * @param {number[]} size
 * @param {number[]} levels At most eight, and none of them zero.
 * @returns {number[][][]} By level, rings as x₀, y₀, x₁, y₁ … in steps of the grid.
 */
export function traceContours(values, [width, height], levels) {
  const reached = levelsReached(values, levels);
  const visited = new Uint8Array(values.length);
  /** @type {number[][][]} */
  const rings = levels.map(() => []);

  /**
   * Walks the boundary between a sample inside, p, and its neighbour outside, which lies d away.
   *
   * @param {number} x0
   * @param {number} y0
   * @param {number} index The level's.
   */
  function walk(x0, y0, index) {
    const bit = 1 << index;
    /** @type {(x: number, y: number) => boolean} */
    const onGrid = (x, y) => x >= 0 && y >= 0 && x < width && y < height;
    /** @type {(x: number, y: number) => boolean} */
    const inside = (x, y) => onGrid(x, y) && (reached[y * width + x] & bit) !== 0;
    const ring = [];
    let [x, y, dx, dy] = [x0, y0, -1, 0];
    do {
      const p = y * width + x;
      if (dx < 0) visited[p] |= bit;
      const t = onGrid(x + dx, y + dy)
        ? (levels[index] - values[p]) / (values[p + dy * width + dx] - values[p])
        : OUTSIDE;
      ring.push(x + t * dx, y + t * dy);
      // Ahead is d turned by a right angle.
      const aheadX = -dy;
      const aheadY = dx;
      if (!inside(x + aheadX, y + aheadY)) {
        dx = aheadX;
        dy = aheadY;
      } else if (inside(x + aheadX + dx, y + aheadY + dy)) {
        x += aheadX + dx;
        y += aheadY + dy;
        dx = -aheadX;
        dy = -aheadY;
      } else {
        x += aheadX;
        y += aheadY;
      }
    } while (x !== x0 || y !== y0 || dx !== -1);
    return ring;
  }

  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0, left = 0; x < width; x++, left = reached[p++]) {
      const entered = reached[p] & ~left;
      for (let index = 0; entered >> index; index++) {
        if (((entered & ~visited[p]) >> index) & 1) rings[index].push(walk(x, y, index));
      }
    }
  }
  return rings;
}

/**
 * For each sample, a bit per level.
 *
 * @param {Float64Array} values
 * @param {number[]} levels
 */
function levelsReached(values, levels) {
  const reached = new Uint8Array(values.length);
  const nearest = Math.min(...levels.map(Math.abs));
  for (let p = 0; p < values.length; p++) {
    const value = values[p];
    if (value < nearest && value > -nearest) continue;
    for (let index = 0; index < levels.length; index++) {
      if (levels[index] > 0 ? value >= levels[index] : value <= levels[index]) reached[p] |= 1 << index;
    }
  }
  return reached;
}

/** The area that rings enclose, less their holes. @param {number[][]} rings */
export function enclosedArea(rings) {
  let twice = 0;
  for (const ring of rings) {
    for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
      twice += ring[last] * ring[i + 1] - ring[i] * ring[last + 1];
    }
  }
  return Math.abs(twice) / 2;
}
