/**
 * @import { Pen } from "../draw/pen.js"
 * @import { Rect, Scale } from "../geometry.js"
 * @import { View } from "../types.js"
 * @import { Quantity, Row, Run } from "./quantities.js"
 */
import { greatest, least, max, range } from "d3-array";
import { html, nothing, render } from "lit/html.js";
import { h, setAttribute } from "../../ui/dom.js";
import { canvasPen } from "../draw/pen.js";
import { exportPicture } from "../export.js";
import { iconButton, segmented } from "../input/buttons.js";
import { keepFromHost, over, pixelOf } from "../input/events.js";
import { keyOf } from "../input/legend.js";
import { speaker } from "../labels.js";
import { Screen } from "../screen.js";
import { ABSCISSAS, briefView, CHARTS, cleanView } from "../view.js";
import { chartEntries, drawChart } from "./plot.js";
import { along, summarise } from "./quantities.js";

/**
 * @typedef {object} ChartOptions
 * @property {boolean} fill Whether the charts share out the host's height.
 * @property {number} scale As the figure's.
 * @property {Record<string, string>} labels As the figure's.
 * @property {(iteration: number) => void} onSeek A chart was clicked.
 * @property {(view: Partial<View>) => void} onView As the figure's.
 */

/** The size of a chart that has the page's height to itself, and the space between two. */
const [TILE, GUTTER] = [{ width: 240, height: 150 }, 14];

/**
 * Charts of one or more runs: the quantities that the paper's theorem bounds, and the gap.
 * It needs `figure.css`, and reads the figure's custom properties.
 */
export class Charts {
  #head = h("div", { class: "sg-charts-head" });
  #canvas = h("canvas", { "aria-hidden": "true" });
  #overlay = h("div");
  #body = h("div", { class: "sg-charts-body" }, this.#canvas, this.#overlay);
  #root = h("div", { class: "sg-figure sg-charts" }, this.#head, this.#body);
  #screen = new Screen(this.#root, () => this.#draw(), [this.#body]);
  /** @type {ChartOptions} */
  #options = { fill: false, scale: 1, labels: {}, onSeek() {}, onView() {} };
  #view = cleanView({});
  /** @type {Run[]} */
  #runs = [];
  /** Where the pointer is along the horizontal axis. @type {number | null} */
  #pointed = null;

  /**
   * @param {HTMLElement} host
   * @param {Partial<ChartOptions>} [options]
   */
  constructor(host, options = {}) {
    keepFromHost(this.#root);
    this.configure(options);
    host.append(this.#root);
  }

  /** @param {Run[]} runs */
  show(runs) {
    this.#runs = runs;
    this.#screen.invalidate();
  }

  /** @param {Partial<ChartOptions>} options */
  configure(options) {
    const { fill, scale } = Object.assign(this.#options, options);
    setAttribute(this.#root, "data-fill", fill);
    this.#root.style.setProperty("--scale", String(fill ? scale : 1));
    this.#screen.invalidate();
  }

  /** Replaces the view, which is the figure's too. @param {unknown} view */
  setView(view) {
    this.#view = cleanView(view);
    this.#screen.invalidate();
  }

  /** Reads the custom properties again, after the page has changed its theme. */
  refreshTheme() {
    this.#screen.refreshTheme();
  }

  /** The charts with their legend, at a size of their own. @param {"png" | "svg"} format */
  async toBlob(format) {
    const quantities = this.#quantities;
    if (quantities.length === 0) throw new Error("There are no charts to export yet.");
    const { width, height, tiles } = tilesIn(quantities.length, 840, quantities.length > 1 ? 500 : 480);
    /** @param {Pen} pen */
    const draw = (pen) =>
      quantities.map((one, i) =>
        drawChart({ ...this.#subject, pen, width: width + 6 }, { ...tiles[i], x: tiles[i].x + 6 }, one),
      );
    const legend = chartEntries(this.#subject, quantities);
    return exportPicture({ title: "Convergence", width, height, legend, draw }, this.#screen.theme, format);
  }

  dispose() {
    this.#screen.dispose();
    this.#root.remove();
  }

  /** The charts on show: the chosen one, or all that have something to plot. */
  get #quantities() {
    const known = CHARTS.filter((one) => this.#runs.some(({ study }) => study.rows[0]?.[one] !== undefined));
    const chosen = known.filter((one) => one === this.#view.chart);
    return chosen.length > 0 ? chosen : known;
  }

  /** @param {Partial<View>} change */
  #move(change) {
    this.setView({ ...this.#view, ...change });
    this.#options.onView(briefView(this.#view));
  }

  /** Each run's row at a place on the horizontal axis. @param {number} at */
  #rowsAt(at) {
    const { abscissa } = this.#view;
    return this.#runs.map(({ study }) =>
      least(study.rows.toReversed(), (row) => Math.abs(along(row, abscissa) - at)),
    );
  }

  get #subject() {
    /** @type {(Row | undefined)[]} */
    const marked =
      this.#pointed === null
        ? this.#runs.map(({ study, iteration }) =>
            study.rows.findLast((row) => row.iteration <= (iteration ?? -1)),
          )
        : this.#rowsAt(this.#pointed);
    const [view, runs] = [this.#view, this.#runs];
    return {
      view,
      runs,
      marked,
      pointed: this.#pointed !== null,
      theme: this.#screen.theme,
      say: speaker(this.#options.labels),
    };
  }

  #draw() {
    const [quantities, body] = [this.#quantities, this.#body];
    if (body.clientWidth === 0) return;
    const size = tilesIn(quantities.length, body.clientWidth, this.#options.fill ? body.clientHeight : null);
    const pen = canvasPen(this.#canvas, size, this.#screen.ratio, this.#screen.theme);
    const sheet = { ...this.#subject, pen, width: size.width };
    const { say, theme, view } = sheet;
    const charts = quantities.map((one, i) =>
      this.#chart(one, size.tiles[i], drawChart(sheet, size.tiles[i], one)),
    );
    render(charts, this.#overlay);

    /** @type {[View["abscissa"], string][]} */
    const abscissas = ABSCISSAS.map((one) => [one, say(`chart.${one}`)]);
    const entries = chartEntries(sheet, quantities).map(
      (entry, i) => html`<li><span>${keyOf(entry, theme, i)}</span></li>`,
    );
    const linear = html`<button type="button" class="sg-figure-button" aria-pressed=${view.linear}
      @click=${() => this.#move({ linear: !view.linear })}>${say("chart.linear")}</button>`;
    render(
      html`${segmented("Horizontal axis", abscissas, view.abscissa, (abscissa) => this.#move({ abscissa }))}
        ${quantities.includes("vertices") ? linear : nothing}
        <ul class="sg-figure-legend" aria-label="Legend of the charts">${entries}</ul>`,
      this.#head,
    );
  }

  /**
   * What lies over a chart: its description, which takes the pointer, and its button.
   *
   * @param {Quantity} quantity
   * @param {Rect} tile
   * @param {Scale} x
   */
  #chart(quantity, tile, x) {
    const say = speaker(this.#options.labels);
    /** @param {MouseEvent} event */
    const under = (event) => x.value(pixelOf(this.#body, event)[0]);
    /** @param {PointerEvent} event */
    const point = (event) => {
      this.#pointed = event.type === "pointermove" && event.pointerType !== "touch" ? under(event) : null;
      this.#screen.invalidate();
    };
    /** @param {MouseEvent} event */
    const seek = (event) =>
      this.#options.onSeek(max(this.#rowsAt(under(event)), (row) => row?.iteration) ?? 0);
    const alone = this.#view.chart === quantity;
    const name = alone ? say("chart.all") : `${say(`chart.${quantity}`)}: ${say("chart.enlarge")}`;
    return html`<div class="sg-charts-chart" .style=${over(tile)}>
      <div role="img" aria-label=${summarise(quantity, this.#runs, say)} @pointermove=${point} @pointerleave=${point} @click=${seek}></div>
      ${iconButton(name, alone ? "shrink" : "enlarge", () => this.#move({ chart: alone ? null : quantity }))}
    </div>`;
  }
}

/**
 * Equal tiles. Given a height, they share it out in the arrangement that leaves them largest.
 *
 * @param {number} count
 * @param {number} width
 * @param {number | null} height
 */
function tilesIn(count, width, height) {
  /** @param {number} columns */
  const inColumns = (columns) => {
    const rows = Math.ceil(count / columns) || 1;
    const wide = Math.floor((width + GUTTER) / columns - GUTTER);
    const tall =
      height === null
        ? Math.max(TILE.height, Math.min(count > 1 ? 200 : 400, wide * (count > 1 ? 0.45 : 0.8)))
        : height / rows;
    return { columns, rows, wide, tall: Math.max(60, Math.floor(tall)) };
  };
  const { columns, rows, wide, tall } =
    height === null
      ? inColumns(Math.max(1, Math.min(count, 3, Math.floor(width / TILE.width))))
      : (greatest(range(1, count + 1).map(inColumns), (one) =>
          Math.min(one.wide / TILE.width, one.tall / TILE.height),
        ) ?? inColumns(1));
  const tiles = range(count).map((i) => ({
    x: (i % columns) * (wide + GUTTER),
    y: Math.floor(i / columns) * tall,
    width: wide,
    height: tall,
  }));
  return { width, height: rows * tall, tiles };
}
