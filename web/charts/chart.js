/**
 * @import { Theme } from "../figure/theme.js"
 * @import { StudyRow } from "../solver/types.js"
 * @import { Run } from "./charts.js"
 * @import { Abscissa, Quantity } from "./quantities.js"
 */
import { greatest, least } from "d3-array";
import uPlot from "uplot";
import { cssFont } from "../figure/draw/pen.js";
import { short } from "../figure/format.js";
import { h, setAttribute, setText } from "../ui/dom.js";
import { along, curveOf, decadeLabel, decades, decadeTicks, summarise } from "./quantities.js";

/** The second run differs in dash as well as in colour. @param {Theme} theme */
export function runStyles(theme) {
  return [
    { stroke: theme.accent, dash: [] },
    { stroke: theme.positive, dash: [7, 3] },
  ];
}

/** One quantity's chart, under a caption with its values at the markers. */
export class Chart {
  #quantity;
  #values = [0, 1].map((run) => h("span", { class: "sg-charts-value", "data-run": run }));
  #frame = h("div", { class: "sg-charts-plot", role: "img" });
  /** @type {uPlot | null} */
  #plot = null;
  /** @type {(StudyRow | undefined)[]} */
  #marked = [];
  /** @type {Run[]} */
  #runs = [];
  /** @type {Abscissa} */
  #abscissa = "iteration";

  /**
   * @param {Quantity} quantity
   * @param {object} pointer Gets the rows, one per run, that are nearest to it.
   * @param {(rows: (StudyRow | undefined)[] | null) => void} pointer.onHover
   * @param {(rows: (StudyRow | undefined)[]) => void} pointer.onClick
   */
  constructor(quantity, { onHover, onClick }) {
    this.#quantity = quantity;
    const caption = h(
      "div",
      { class: "sg-charts-caption" },
      h("span", {}, quantity.title),
      h("span", {}, ...this.#values),
    );
    this.node = h("div", { class: "sg-charts-chart" }, caption, this.#frame);
    this.#frame.addEventListener(
      "pointermove",
      (event) => event.pointerType !== "touch" && onHover(this.#rowsAt(event)),
    );
    this.#frame.addEventListener("pointerleave", () => onHover(null));
    this.#frame.addEventListener("click", (event) => onClick(this.#rowsAt(event)));
  }

  /**
   * @param {Run[]} runs
   * @param {Abscissa} abscissa
   * @param {Theme} theme
   */
  build(runs, abscissa, theme) {
    this.dispose();
    this.#runs = runs;
    this.#abscissa = abscissa;
    const { field, reference } = this.#quantity;
    const { clientWidth: width, clientHeight: height } = this.#frame;
    setAttribute(this.#frame, "aria-label", summarise(this.#quantity, runs));
    if (width === 0 || runs.every(({ study }) => study.rows.length === 0)) return;

    const curves = runs.map((run) => curveOf(run, field, abscissa));
    const styles = runStyles(theme);
    /** @type {uPlot.Series[]} */
    const series = runs.map((_, i) => ({ ...styles[i], width: 2 }));
    // The uniform grid is not run, so it has no time.
    if (reference && abscissa === "iteration") {
      // Of two runs, the one with more vertices is the one with a grid to compare.
      const gridded = greatest(runs, ({ study }) => study.rows.at(-1)?.vertices) ?? runs[0];
      curves.push(curveOf(gridded, reference, abscissa));
      series.push({ stroke: theme.muted, dash: [2, 3], width: 1.5 });
    }
    /** @type {uPlot.Axis} */
    const axis = { stroke: theme.muted, font: cssFont(theme.font), ticks: { show: false }, gap: 4 };
    /** @type {uPlot.Options} */
    const options = {
      width,
      height,
      padding: [8, 10, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      select: { show: false, left: 0, top: 0, width: 0, height: 0 },
      scales: {
        x: { time: false, range: (_, __, hi) => [0, hi || 1] },
        y: { range: (_, lo, hi) => (lo === null ? [-1, 1] : [Math.floor(lo), Math.floor(hi) + 1]) },
      },
      axes: [
        {
          ...axis,
          size: 22,
          space: abscissa === "seconds" ? 64 : 36,
          grid: { show: false },
          ...(abscissa === "iteration" && {
            incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 1e5, 1e6],
          }),
          values: (_, splits) =>
            splits.map((value) => short(value, 4) + (abscissa === "seconds" && value ? " ms" : "")),
        },
        {
          ...axis,
          size: 38,
          grid: { stroke: theme.line, width: 1 },
          splits: (_, __, lo, hi) => decadeTicks(lo, hi, Math.max(2, (height - 30) / 24)),
          values: (_, splits) => splits.map(decadeLabel),
        },
      ],
      series: [
        {},
        ...series.map((style) => ({
          ...style,
          dash: style.dash?.map((length) => length * devicePixelRatio),
          spanGaps: true,
          points: { show: false },
        })),
      ],
      hooks: { draw: [(plot) => this.#drawMarkers(plot, theme)] },
    };
    this.#plot = new uPlot(options, uPlot.join(curves), this.#frame);
  }

  /** @param {(StudyRow | undefined)[]} rows One per run. */
  mark(rows) {
    const { field, format } = this.#quantity;
    for (const [i, node] of this.#values.entries()) setText(node, rows[i] ? format(rows[i][field]) : "");
    if (rows.length === this.#marked.length && rows.every((row, i) => row === this.#marked[i])) return;
    this.#marked = rows;
    // A plot that has yet to draw will show them then.
    if (this.#plot?.status === 1) this.#plot.redraw(false);
  }

  dispose() {
    this.#plot?.destroy();
    this.#plot = null;
  }

  /** @param {MouseEvent} event */
  #rowsAt({ clientX }) {
    const plot = this.#plot;
    if (!plot) return [];
    const box = plot.over.getBoundingClientRect();
    const x = ((clientX - box.left) / box.width) * (plot.scales.x.max ?? 0);
    return this.#runs.map(({ study }) =>
      least(study.rows, (row) => Math.abs(along(row, this.#abscissa) - x)),
    );
  }

  /**
   * @param {uPlot} plot
   * @param {Theme} theme
   */
  #drawMarkers(plot, theme) {
    const { ctx: context, bbox } = plot;
    context.save();
    context.setLineDash([]);
    for (const [i, row] of this.#marked.entries()) {
      if (!row) continue;
      const x = plot.valToPos(along(row, this.#abscissa), "x", true);
      const height = decades(row[this.#quantity.field]);
      // A zero has no logarithm: it is an open marker on the floor.
      const y = height === null ? bbox.top + bbox.height : plot.valToPos(height, "y", true);
      const colours = [runStyles(theme)[i].stroke, theme.surface];
      context.fillStyle = `${theme.muted}60`;
      context.fillRect(Math.round(x), bbox.top, Math.round(devicePixelRatio), bbox.height);
      [context.fillStyle, context.strokeStyle] = height === null ? colours.reverse() : colours;
      context.lineWidth = 1.5 * devicePixelRatio;
      context.beginPath();
      context.arc(x, y, 4 * devicePixelRatio, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
    context.restore();
  }
}
