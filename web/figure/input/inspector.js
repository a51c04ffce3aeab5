/**
 * @import { CellReport } from "../../solver/types.js"
 * @import { Board } from "../board.js"
 * @import { Panel, Pixel, Rect } from "../geometry.js"
 */
import { html, render } from "lit/html.js";
import { h, setAttribute, show } from "../../ui/dom.js";
import { bottom, clamp, domainScales, middle, place, pointAt, regionRect, right } from "../geometry.js";
import { questions } from "../questions.js";
import { verdictOn } from "../verdict.js";
import { onTap, over, pixelOf } from "./events.js";

/** How long the mouse rests before the card opens, so that it keeps out of a passing hand's way. */
const REST_MS = 350;

/** @typedef {{point: number[], panel: number, by: "hover" | "tap" | "key"}} Probe */

/** Marks the cell that is pointed at. It says why the cell was kept or split, or has it split. */
export class Inspector {
  #board;
  #line = questions();
  #outline = h("div", { class: "sg-figure-cell", hidden: true });
  #card = h("div", { class: "sg-figure-card", role: "tooltip", hidden: true });
  /** @type {Probe | null} */
  #probe = null;
  /** @type {CellReport | null} */
  #report = null;
  /** The frame and the plane of which the solver was last asked. @type {unknown[]} */
  #asked = [];
  #rested = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {Board} board */
  constructor(board) {
    this.#board = board;
    const { node } = board;
    node.append(this.#outline, this.#card);
    node.addEventListener("pointermove", (event) => {
      if (event.pointerType === "touch") return;
      const free = event.buttons === 0 && event.target instanceof HTMLCanvasElement;
      this.#look(free ? this.#probeAt(pixelOf(node, event), "hover") : null);
    });
    node.addEventListener("pointerleave", () => this.#probe?.by === "hover" && this.close());
    node.addEventListener("pointerdown", ({ target }) => target instanceof HTMLCanvasElement || this.close());
    node.addEventListener("blur", () => this.close());
    onTap(node, (pixel, touch) => {
      const probe = this.#probeAt(pixel, "tap");
      if (board.options.splitting) this.split(probe);
      else if (touch) this.#look(this.#probe ? null : probe);
    });
  }

  /** The point that is being looked at. */
  get point() {
    return this.#probe?.point;
  }

  /** @returns {boolean} Whether it was open. */
  close() {
    const open = this.#probe !== null;
    clearTimeout(this.#timer);
    this.#probe = this.#report = null;
    this.#rested = false;
    this.#place();
    return open;
  }

  /** Has the page split a cell; by default the one that is being looked at. @param {Probe | null} [probe] */
  split(probe = this.#probe) {
    if (probe) this.#board.options.onSplit([[...probe.point]]);
  }

  /**
   * Goes to the next cell in a direction of the screen; at first, to the one in the middle.
   *
   * @param {Pixel} direction
   */
  step(direction) {
    const board = this.#board;
    const [panel] = board.panelsWith("cells");
    if (!panel || !this.#possible) return;
    const [probe, report] = [this.#probe, this.#report];
    const point = probe ? [...probe.point] : pointAt(panel, middle(panel.rect), board.plane.anchor);
    for (const [i, scale] of domainScales(panel).entries()) {
      const axis = panel.axes[i];
      const sign = direction[i] * Math.sign(scale.gain);
      if (!report || sign === 0) continue;
      // Less than any cell's edge, so that none is skipped.
      point[axis] = sign > 0 ? report.hi[axis] + 2 ** -40 : report.lo[axis] - 2 ** -40;
    }
    this.#look({ point: point.map((x) => clamp(x, 0, 1)), panel: 0, by: "key" });
  }

  /** Follows a new drawing. */
  update() {
    const { model, plane, dragging } = this.#board;
    if (!this.#probe) return;
    if (!this.#possible || dragging || model?.dimension !== this.#probe.point.length)
      return void this.close();
    if (this.#asked[0] !== model.frame || this.#asked[1] !== String(plane.anchor)) this.#ask();
    this.#place();
  }

  get #possible() {
    const { model, marks } = this.#board;
    return Boolean(model?.frame) && marks.lists("cells");
  }

  /**
   * @param {Pixel} pixel
   * @param {Probe["by"]} by
   * @returns {Probe | null}
   */
  #probeAt(pixel, by) {
    const board = this.#board;
    const under = board.panelAt(pixel);
    // A cell can also be split from a panel that shows its place but not its edges.
    const anywhere = board.options.splitting && under?.axes.length === board.model?.dimension;
    const panel = under ? board.panelsWith("cells").indexOf(under) : -1;
    if (!under || !this.#possible || (panel < 0 && !anywhere)) return null;
    const point = pointAt(under, pixel, board.plane.anchor);
    return point.every((x) => x >= 0 && x <= 1) ? { point, panel: Math.max(0, panel), by } : null;
  }

  /** @param {Probe | null} probe */
  #look(probe) {
    if (!probe) return void this.close();
    this.#probe = probe;
    // While cells are split by hand, a card that followed the pointer would hide the next one.
    this.#rested = probe.by !== "hover" || (this.#rested && !this.#board.options.splitting);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#rested = true;
      this.#place();
    }, REST_MS);
    const report = this.#report;
    if (report && probe.point.every((x, axis) => x >= report.lo[axis] && x < report.hi[axis])) this.#place();
    else this.#ask();
  }

  #ask() {
    const { model, options, plane, marks } = this.#board;
    const probe = this.#probe;
    const { solver } = options;
    if (!probe || !model?.frame || !solver) return;
    if (model.dimension === 3) probe.point[plane.sliceAxis] = plane.anchor[plane.sliceAxis];
    this.#asked = [model.frame, String(plane.anchor)];
    this.#line(async () => {
      const report = await solver.inspect(probe.point);
      if (!this.#probe || report.lo.length !== model.dimension) return;
      this.#report = report;
      const { title, reason, facts } = verdictOn(model, report, options.splitting);
      setAttribute(this.#card, "data-candidate", report.candidate);
      const rows = facts.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`);
      render(html`<strong>${title}</strong><p>${reason}</p><dl>${rows}</dl>`, this.#card);
      this.#place();
      if (probe.by !== "hover" && marks.lists("bound"))
        options.onAnnounce([`${title}.`, reason, ...facts.map((fact) => `${fact.join(": ")}.`)].join(" "));
    });
  }

  #place() {
    const [probe, report, board] = [this.#probe, this.#report, this.#board];
    const panel = probe && board.panelsWith("cells")[probe.panel];
    const told = panel && report && this.#rested && board.marks.lists("bound");
    show(this.#outline, panel && report);
    show(this.#card, told);
    if (!panel || !report) return;
    const cell = regionRect(panel, report);
    this.#outline.style.cssText = over(cell);
    setAttribute(this.#outline, "data-band", panel.axes.length === 1);
    if (told) this.#placeCard(panel, cell, probe.point);
  }

  /**
   * Beside the cell if there is room, and otherwise above or below the point.
   *
   * @param {Panel} panel
   * @param {Rect} cell
   * @param {number[]} position
   */
  #placeCard(panel, cell, position) {
    const { offsetWidth: width, offsetHeight: height } = this.#card;
    const { offsetWidth: wide, offsetHeight: tall } = this.#board.node;
    const at = place(panel, { position, weight: 0 });
    const y = panel.axes.length > 1 ? at[1] : middle(cell)[1];
    const sides = [Math.min(right(cell), at[0] + 60) + 14, Math.max(cell.x, at[0] - 60) - 14 - width];
    const beside = sides.find((left) => left >= 0 && left + width <= wide);
    const off = y > tall / 2 ? Math.max(cell.y, y - 60) - 14 - height : Math.min(bottom(cell), y + 60) + 14;
    const left = beside ?? clamp(at[0] - width / 2, 0, wide - width);
    const top = clamp(beside === undefined ? off : y - height / 2, 0, Math.max(0, tall - height));
    this.#card.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
  }
}
