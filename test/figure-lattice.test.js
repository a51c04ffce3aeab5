// The tuned tracers against plain answers: merged cells against cells one by one, rings against samples.

import assert from "node:assert/strict";
import { test } from "node:test";
import { seeded } from "../scripts/random.js";
import { enclosedArea, traceContours } from "../web/figure/draw/contours.js";
import { traceMesh, traceSpans } from "../web/figure/draw/lattice.js";
import { traceOctree } from "../web/figure/draw/octree.js";
import { Scale } from "../web/figure/geometry.js";

/** A dyadic tree in which `splits(lo, edge)` decides, with random flags and bounds. */
function grow(dimension, splits, random = () => 0) {
  const leaves = [];
  const visit = (lo, edge) => {
    if (!splits(lo, edge)) {
      leaves.push({
        lo,
        hi: lo.map((x) => x + edge),
        flags: [0, 1, 3][Math.floor(3 * random())],
        bound: random(),
      });
      return;
    }
    for (let child = 0; child < 1 << dimension; child++) {
      visit(
        lo.map((x, axis) => x + (((child >> axis) & 1) * edge) / 2),
        edge / 2,
      );
    }
  };
  visit(Array(dimension).fill(0), 1);
  return {
    leaves,
    cells: Float64Array.from(leaves.flatMap(({ lo, hi }) => [...lo, ...hi])),
    flags: Uint8Array.from(leaves, ({ flags }) => flags),
    bounds: Float64Array.from(leaves, ({ bound }) => bound),
  };
}

const leafAt = ({ leaves }, point) =>
  leaves.find(({ lo, hi }) => point.every((x, i) => x >= lo[i] && x < hi[i]));

function covers(boxes, x, y) {
  for (let i = 0; i < boxes.length; i += 4) {
    if (x >= boxes[i] && y >= boxes[i + 1] && x <= boxes[i + 2] && y <= boxes[i + 3]) return true;
  }
  return false;
}

for (const [name, anchor, axes] of [
  ["a plane", [0, 0], [0, 1]],
  ["a slice", [0, 0.4, 0], [0, 2]],
]) {
  test(`the mesh of ${name} has an edge just where two cells meet, and tints just the flagged ones`, () => {
    const random = seeded(5);
    const tree = grow(anchor.length, (_, edge) => edge > 1 / 4 || (edge > 1 / 32 && random() < 0.5), random);
    const mesh = traceMesh(
      tree,
      { x: new Scale(0.2, 0.8, 0, 300), y: new Scale(-0.1, 0.5, 300, 0), axes },
      anchor,
      3,
    );
    const at = (x, y) => leafAt(tree, anchor.with(axes[0], x).with(axes[1], y));
    for (let i = 7; i < 25; i++) {
      for (let j = 1; j < 16; j++) {
        const [x, y] = [(i + 0.5) / 32, (j + 0.5) / 32];
        const cell = at(x, y);
        assert.deepEqual(
          [covers(mesh.candidates, x, y), covers(mesh.splitting, x, y)],
          [cell.flags === 1, cell.flags === 3],
        );
        for (const [other, ...edge] of [
          [at(x - 1 / 32, y), i / 32, y],
          [at(x, y - 1 / 32), x, j / 32],
        ]) {
          const suspect = Boolean(cell.flags | other.flags);
          const drawn = [covers(mesh.edges, ...edge), covers(mesh.candidateEdges, ...edge)];
          assert.deepEqual(drawn, [other !== cell && !suspect, other !== cell && suspect]);
        }
      }
    }
    assert.deepEqual(mesh.finer, []);
  });
}

test("a quarter of a million cells below a pixel become a flat tint, with no false grid", () => {
  const scale = new Scale(0, 1, 0, 400);
  const mesh = traceMesh(
    grow(2, (_, edge) => edge > 1 / 512),
    { x: scale, y: scale, axes: [0, 1] },
    [0, 0],
    3,
  );
  assert.deepEqual(mesh.edges, []);
  assert.equal(mesh.finer.length / 4, 128);
});

test("a cell of edge 2⁻³⁰ is drawn when the view comes down to it", () => {
  const third = (lo, edge) => edge > 2 ** -30 && lo.every((x) => x <= 1 / 3 && 1 / 3 < x + edge);
  const tree = grow(2, third);
  const scale = new Scale(1 / 3 - 2 ** -28, 1 / 3 + 2 ** -28, 0, 400);
  const { edges } = traceMesh(tree, { x: scale, y: scale, axes: [0, 1] }, [0, 0], 3);
  const { lo, hi } = leafAt(tree, [1 / 3, 1 / 3]);
  assert.ok(covers(edges, lo[0], 1 / 3) && covers(edges, hi[0], 1 / 3) && !covers(edges, 1 / 3, 1 / 3));
});

test("spans tile the view, and none understates a bound, a level or a flag", () => {
  const random = seeded(9);
  const tree = grow(1, (_, edge) => edge > 1 / 16 || (edge > 2 ** -14 && random() < 0.7), random);
  const spans = traceSpans(tree, new Scale(0.1, 0.9, 0, 200));
  assert.ok(spans.length < tree.leaves.length && spans[0].lo <= 0.1 && spans.at(-1).hi >= 0.9);
  for (const [i, span] of spans.entries()) {
    if (i > 0) assert.equal(span.lo, spans[i - 1].hi);
    const inside = tree.leaves.filter(({ lo, hi }) => lo[0] >= span.lo && hi[0] <= span.hi);
    assert.equal(span.bound, Math.max(...inside.map(({ bound }) => bound)));
    assert.equal(span.flags, Math.max(...inside.map(({ flags }) => flags)));
    assert.equal(2 ** -span.level, Math.min(...inside.map(({ lo, hi }) => hi[0] - lo[0])));
  }
});

test("the octree draws a split box once, and no level that is split throughout", () => {
  const tree = grow(3, (lo, edge) => edge > 1 / 4 || (edge === 1 / 4 && lo.every((x) => x === 0.5)));
  tree.flags[0] = 1;
  const { levels, candidates } = traceOctree(tree);
  assert.deepEqual(
    levels.map((edges) => edges.length / 6),
    [0, 0, 12, 0, 0, 0, 0],
  );
  assert.deepEqual(new Set(levels[2]), new Set([0.5, 0.75]));
  assert.deepEqual(new Set(candidates), new Set([0, 0.25]));
});

test("the octree's boxes keep their shape where one axis is halved later than the others", () => {
  const cells = Float64Array.of(0.5, 0.5, 0, 0.625, 0.625, 0.5);
  const { levels, candidates } = traceOctree({ cells, flags: Uint8Array.of(1) });
  const ends = (edges) =>
    [0, 1, 2].map((axis) => [...new Set(edges.filter((_, i) => i % 3 === axis))].sort());
  assert.deepEqual(ends(candidates), [
    [0.5, 0.625],
    [0.5, 0.625],
    [0, 0.5],
  ]);
  assert.deepEqual(ends(levels[2]), [
    [0.5, 0.75],
    [0.5, 0.75],
    [0, 1],
  ]);
});

test("the rings of a level wind once around the samples that reach it, and around no other", () => {
  const random = seeded(3);
  const [width, height, levels] = [13, 9, [0.2, 0.7, -0.4]];
  const values = Float64Array.from({ length: width * height }, () => random(-1, 1));
  const winding = (rings, x, y) => {
    let turns = 0;
    for (const ring of rings) {
      for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
        const [ax, ay, bx, by] = [ring[last] - x, ring[last + 1] - y, ring[i] - x, ring[i + 1] - y];
        turns += Math.atan2(ax * by - ay * bx, ax * bx + ay * by) / (2 * Math.PI);
      }
    }
    return Math.abs(Math.round(turns));
  };
  for (const [index, rings] of traceContours(values, [width, height], levels).entries()) {
    for (const [p, value] of values.entries()) {
      assert.equal(winding(rings, p % width, Math.floor(p / width)), Number(value / levels[index] >= 1));
    }
  }
});

test("the rings of a crater lie on its two circles, and enclose the area between them", () => {
  const radius = (x, y) => Math.hypot(x - 30.2, y - 29.7);
  const values = Float64Array.from(
    { length: 61 * 61 },
    (_, p) => 10 - Math.abs(radius(p % 61, Math.floor(p / 61)) - 15),
  );
  const [rings] = traceContours(values, [61, 61], [5]);
  assert.equal(rings.length, 2);
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2)
      assert.ok(Math.abs(Math.abs(radius(ring[i], ring[i + 1]) - 15) - 5) < 0.02);
  }
  assert.ok(Math.abs(enclosedArea(rings) / (300 * Math.PI) - 1) < 0.002);
});
