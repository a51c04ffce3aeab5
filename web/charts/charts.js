/**
 * @import { Study, StudyRow } from "../solver/types.js"
 * @import { Abscissa } from "./quantities.js"
 */
import { segmented } from "../figure/input/buttons.js";
import { readTheme, watchDisplay } from "../figure/theme.js";
import { h } from "../ui/dom.js";
import { Chart, runStyles } from "./chart.js";
import { QUANTITIES } from "./quantities.js";

/**
 * @typedef {object} Run
 * @property {string} label Its name in the legend, such as the selector's.
 * @property {Study} study
 * @property {number | null} [iteration] Where to put the marker.
 */

/**
 * Four log-scale charts of one or two runs: vertices, distance to the optimal positions, error
 * in q, and gap. It has its own switch between iterations and time, and lays itself out in one,
 * two or four columns by the host's width.
 *
 * It needs `charts.css` in the same document or shadow root, and reads the figure's custom
 * properties and `--sg-chart-height`, the height of one plot.
 */
export class Charts {
  #root;
  #charts;
  #legend = h("ul", { class: "sg-charts-legend", "aria-label": "Legend of the charts" });
  #switch = segmented("Horizontal axis", (value) => {
    this.#abscissa = /** @type {Abscissa} */ (value);
    this.#invalidate();
  });
  #life = new AbortController();
  #observer = new ResizeObserver(() => this.#invalidate());
  #pending = 0;
  /** @type {Run[]} */
  #runs = [];
  /** @type {Abscissa} */
  #abscissa = "iteration";

  /**
   * @param {HTMLElement} host
   * @param {{onSeek?: (iteration: number) => void}} [options] `onSeek`: a chart was clicked.
   */
  constructor(host, { onSeek } = {}) {
    /** @param {(StudyRow | undefined)[]} rows */
    const onClick = (rows) => {
      const iterations = rows.flatMap((row) => row?.iteration ?? []);
      if (iterations.length > 0) onSeek?.(Math.max(...iterations));
    };
    this.#charts = QUANTITIES.map(
      (quantity) => new Chart(quantity, { onClick, onHover: (rows) => this.#mark(rows) }),
    );
    this.#root = h(
      "div",
      { class: "sg-charts" },
      h("div", { class: "sg-charts-head" }, this.#legend, this.#switch.node),
      h("div", { class: "sg-charts-grid" }, ...this.#charts.map(({ node }) => node)),
    );
    host.append(this.#root);
    this.#observer.observe(this.#charts[0].node);
    watchDisplay(() => this.refreshTheme(), this.#life.signal);
  }

  /** Cheap when only the markers have moved. @param {Run[]} runs */
  show(runs) {
    const before = this.#runs;
    this.#runs = runs.slice(0, 2);
    const same = (/** @type {Run} */ run, /** @type {number} */ i) =>
      run.study === before[i].study && run.label === before[i].label;
    if (this.#runs.length !== before.length || !this.#runs.every(same)) this.#invalidate();
    else if (!this.#pending) this.#mark(null);
  }

  /** Reads the custom properties again, after the page has changed its theme. */
  refreshTheme() {
    this.#invalidate();
  }

  dispose() {
    this.#life.abort();
    this.#observer.disconnect();
    cancelAnimationFrame(this.#pending);
    for (const chart of this.#charts) chart.dispose();
    this.#root.remove();
  }

  #invalidate() {
    if (!this.#life.signal.aborted) this.#pending ||= requestAnimationFrame(() => this.#build());
  }

  #build() {
    this.#pending = 0;
    const theme = readTheme(this.#root);
    for (const [i, { stroke }] of runStyles(theme).entries())
      this.#root.style.setProperty(`--sg-run-${i}`, stroke);
    this.#switch.update({ iteration: "Iterations", seconds: "Time" }, this.#abscissa);
    const entries = this.#runs.map(({ label }, run) => h("li", { "data-run": run }, label));
    if (entries.length > 0 && this.#abscissa === "iteration") entries.push(h("li", {}, "Uniform grid"));
    this.#legend.replaceChildren(...entries);
    for (const chart of this.#charts) chart.build(this.#runs, this.#abscissa, theme);
    this.#mark(null);
  }

  /** @param {(StudyRow | undefined)[] | null} hovered In place of the runs' current rows. */
  #mark(hovered) {
    const current = this.#runs.map(({ study, iteration }) =>
      study.rows.findLast((row) => row.iteration <= (iteration ?? -1)),
    );
    for (const chart of this.#charts) chart.mark(hovered ?? current);
  }
}
