import assert from "node:assert/strict";
import { test } from "node:test";
import { ticksOf } from "../web/figure/draw/axes.js";
import { heightRange } from "../web/figure/draw/bound.js";
import { camera } from "../web/figure/draw/cube.js";
import { nearestSamples } from "../web/figure/draw/heat.js";
import { traceSeries } from "../web/figure/draw/series.js";
import { certificateShading, dataShading, levelsFor, relief } from "../web/figure/draw/shading.js";
import { clusters } from "../web/figure/draw/weights.js";
import { resample, Sampler, sliceOf } from "../web/figure/field.js";
import { cutSegment, Scale } from "../web/figure/geometry.js";
import { briefView, cleanView, DEFAULT_VIEW, flight, MAX_ZOOM, zoomed } from "../web/figure/view.js";
import { nearOne } from "../web/ui/format.js";
import { assertNear } from "./support/expect.js";

const numbers = (...values) => Float64Array.from(values);

test("any input makes a valid view, and a valid one stays as it is", () => {
  for (const junk of [
    null,
    7,
    "zoom",
    [],
    { zoom: "9", center: 3, hidden: "cells", layer: {}, slice: Number.NaN, cut: { at: "1" }, chart: 3 },
  ]) {
    assert.deepEqual(cleanView(junk), DEFAULT_VIEW);
  }
  const view = cleanView({
    zoom: 1e99,
    center: [-4, 0.25],
    hidden: ["levels", "x", "levels"],
    pitch: 400,
    slice: 2,
  });
  assert.deepEqual(view, {
    ...DEFAULT_VIEW,
    zoom: MAX_ZOOM,
    center: [0, 0.25],
    hidden: ["levels"],
    pitch: 85,
    slice: 1,
  });
  assert.deepEqual(cleanView(JSON.parse(JSON.stringify(briefView(view)))), view);
  assert.deepEqual(briefView(DEFAULT_VIEW), {});
});

test("a zoom keeps its fixed point on the same pixel", () => {
  const view = { zoom: 4, center: [0.4, 0.7] };
  const { zoom, center } = zoomed(view, 8, [0.45, 0.6]);
  assertNear((0.45 - center[0]) * zoom, (0.45 - 0.4) * 4, 1e-12);
  assertNear((0.6 - center[1]) * zoom, (0.6 - 0.7) * 4, 1e-12);
});

test("a flight between two deep views backs out, and never loses sight of both", () => {
  const [from, to] = [
    { zoom: 1e6, center: [0.3, 0.3] },
    { zoom: 1e4, center: [0.7, 0.6] },
  ];
  const { at } = flight(from, to);
  const inSight = ({ zoom, center }, point) =>
    point.center.every((x, i) => Math.abs(x - center[i]) * zoom <= 0.5);
  for (let t = 0; t <= 1; t += 1 / 64) assert.ok(inSight(at(t), from) || inSight(at(t), to), `lost at ${t}`);
  for (const [t, end] of [from, to].entries()) {
    assertNear(at(t).zoom, end.zoom, 1e-9);
    assertNear(at(t).center[0], end.center[0], 1e-12);
  }
});

test("ticks are round in the file's units, distinct, and clear of each other at any zoom", () => {
  const room = (label) => 7 * label.length + 20;
  for (const units of [undefined, { origin: 700, length: -300 }, { origin: 2e-9, length: 5e-9 }]) {
    for (let width = 1; width > 1 / MAX_ZOOM; width /= 7) {
      const ticks = ticksOf(new Scale(0.33 - width / 3, 0.33 + (2 * width) / 3, 0, 500), room, units);
      assert.ok(ticks.length > 0);
      assert.equal(new Set(ticks.map(({ label }) => label)).size, ticks.length);
      for (const [i, { pixel, label }] of ticks.slice(1).entries())
        assert.ok(Math.abs(pixel - ticks[i].pixel) >= room(label) - 1);
    }
  }
});

test("a width's ticks stand where the kernel has that width", () => {
  const units = { origin: 0.01, length: 1, ratio: 16 };
  for (const [lo, hi] of [
    [0, 1],
    [0.4, 0.401],
  ]) {
    const scale = new Scale(lo, hi, 300, 0);
    const ticks = ticksOf(scale, () => 48, units);
    assert.ok(ticks.length > 2);
    for (const { pixel, label } of ticks) assertNear(0.01 * 16 ** scale.value(pixel), Number(label), 1e-9);
  }
});

test("colours, level lines and heights stretch over a certificate within 1e-9 of −1", () => {
  const values = numbers(-1 + 1e-9, -1 + 5e-10, -1);
  const shape = relief(values, false);
  const shades = [...values].map(certificateShading(shape, false).shade);
  assert.ok(shades[0] < 0.01 && shades[1] > 0.1 && shades[2] > 0.5);
  assert.deepEqual(levelsFor(shape.depth).map(nearOne), ["1 − 2.5×10⁻¹⁰", "1 − 10⁻¹⁰"]);
  const [lo, hi] = heightRange(values, 50, false);
  assert.ok(lo < 1 - 9e-10 && hi > 1 && hi - lo < 3e-9);
  assert.deepEqual(levelsFor(relief(numbers(-1, 0.2, 300), false).depth), [0.75, 0.9]);
});

test("colours still span the view when all of it lies just above 1, or just below", () => {
  for (const offset of [3e-9, -3e-9]) {
    const values = numbers(1 + offset, 1 + offset + 1e-10);
    const { shade, ticks } = certificateShading(relief(values, true), true);
    assert.ok(shade(values[1]) - shade(values[0]) > 0.4);
    assert.equal(ticks[1].label, offset > 0 ? "1 + 3.1×10⁻⁹" : "1 − 2.9×10⁻⁹");
  }
});

test("flat and empty data have finite shades", () => {
  for (const range of [
    [0, 0],
    [5, 5],
    [-5, -5],
    [100, 101],
  ]) {
    assert.ok(range.map(dataShading(range).shade).every((shade) => Math.abs(shade) <= 1));
  }
});

test("resampling is exact for a plane, and a slice picks its plane of a volume", () => {
  const field = { lo: [0, 0], hi: [1, 2], size: [2, 3], values: numbers(0, 1, 10, 11, 20, 21) };
  assert.deepEqual(
    resample(field, { lo: [0.25, 0.5], hi: [0.5, 3], size: [2, 2] }).values,
    numbers(5.25, 5.5, 20.25, 20.5),
  );
  const volume = Float64Array.from({ length: 24 }, (_, i) => i);
  assert.deepEqual(sliceOf(volume, [2, 3, 4], [0, 2], [0, 1, 0]), numbers(2, 3, 8, 9, 14, 15, 20, 21));
});

test("a sampler skips the views that passed while it waited, and survives a refusal", async () => {
  const asked = [];
  const arrived = {};
  const sampler = new Sampler(
    async (grid) => {
      if (asked.push(grid) === 1) throw new Error("busy");
      return numbers(1, 2);
    },
    () => arrived.resolve(),
  );
  const request = (lo) => ({
    frame: asked,
    grid: { lo: [lo], hi: [1], size: [2] },
    axes: [0],
    anchor: [0.5],
  });
  for (const lo of [0.1, 0.2, 0.3]) assert.equal(sampler.sample(request(lo)), null);
  await new Promise((resolve) => {
    arrived.resolve = resolve;
  });
  assert.deepEqual(sampler.sample(request(0.3)).values, numbers(1, 2));
  assert.deepEqual(
    asked.map(({ lo }) => lo[0]),
    [0.1, 0.3],
  );
});

test("a long series keeps its peaks and its gaps in two points per pixel", () => {
  const positions = Float64Array.from({ length: 100_000 }, (_, i) => 1 - i / 100_000);
  const values = positions.map((x, i) => (i === 777 ? 9 : x > 0.4 && x < 0.5 ? Number.NaN : Math.sin(i)));
  const stretches = traceSeries({ x: new Scale(0, 1, 0, 200), y: new Scale(0, 1, 0, 1) }, positions, values);
  assert.equal(stretches.length, 2);
  assert.ok(stretches.flat().length <= 402);
  assert.equal(Math.max(...stretches[1].map(([, y]) => y)), 9);
});

test("each pixel takes its nearest sample, whatever their order", () => {
  assert.deepEqual([...nearestSamples([0.9, 0.1, 0.3], new Scale(0, 1, 0, 5), 0, 5)], [1, 2, 2, 0, 0]);
});

test("a segment is cut to a rectangle", () => {
  const rect = { x: 0, y: 0, width: 10, height: 10 };
  assert.deepEqual(cutSegment(rect, [-10, 0], [30, 20]).flat(), [0, 5, 10, 10]);
  assert.equal(cutSegment(rect, [-1, 0], [-1, 5]), null);
});

test("labels sum the close atoms of one sign, and leave out slight ones", () => {
  const glyphs = [
    [0, 3],
    [4, 1],
    [2, -2],
    [90, 0.01],
  ].map(([x, weight]) => ({ at: [x, 0], weight }));
  assert.deepEqual(
    clusters(glyphs, 10, false).map(({ at, weight }) => [at[0], weight]),
    [
      [1, 4],
      [2, -2],
    ],
  );
});

test("the cube stays inside its panel from every side", () => {
  for (let yaw = 0; yaw < 360; yaw += 15) {
    for (let pitch = -85; pitch <= 85; pitch += 17) {
      const { project } = camera({ yaw, pitch }, { x: 0, y: 0, width: 300, height: 330 });
      for (let corner = 0; corner < 8; corner++) {
        const [x, y] = project([corner & 1, (corner >> 1) & 1, corner >> 2]);
        assert.ok(x >= 0 && x <= 300 && y >= 0 && y <= 330);
      }
    }
  }
});
