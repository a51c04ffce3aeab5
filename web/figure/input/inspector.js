/**
 * @import { CellReport } from "../../solver/types.js"
 * @import { Board } from "../board.js"
 * @import { Panel, Pixel } from "../geometry.js"
 */
import { Latest } from "../../run/latest.js";
import { h, setAttribute, show } from "../../ui/dom.js";
import { bottom, clamp, domainScales, grow, middle, place, pointAt, regionRect, right } from "../geometry.js";
import { verdictOn } from "../verdict.js";
import { cover, pixelOf } from "./events.js";

/** How long the mouse rests before the card opens, so that it keeps out of a passing hand's way. */
const REST_MS = 350;

/** Outlines the cell that is pointed at, and says why it was kept or split. */
export class Inspector {
  #board;
  #latest = new Latest();
  #outline = h("div", { class: "sg-figure-cell", hidden: true });
  #card = h("div", { class: "sg-figure-card", role: "tooltip", hidden: true });
  /** @type {{point: number[], panel: number, by: "hover" | "tap" | "key"} | null} */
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
      if (event.buttons === 0 && event.target instanceof HTMLCanvasElement) this.#pointAt(event, "hover");
      else this.close();
    });
    node.addEventListener("pointerleave", () => this.#probe?.by === "hover" && this.close());
    node.addEventListener("pointerdown", ({ target }) => target instanceof HTMLCanvasElement || this.close());
    node.addEventListener("pointerup", (event) => {
      if (event.pointerType !== "touch" || !event.isPrimary || !(event.target instanceof HTMLCanvasElement))
        return;
      if (this.#probe) this.close();
      else this.#pointAt(event, "tap");
    });
    node.addEventListener("blur", () => this.close());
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

  /**
   * Goes to the next cell in a direction of the screen; at first, to the one in the middle.
   *
   * @param {Pixel} direction
   */
  step(direction) {
    const { drawing, anchor } = this.#board;
    const index = anchor.length === 1 && drawing.panels.length > 1 ? 1 : 0;
    const panel = drawing.panels[index];
    if (!panel) return;
    const [probe, report] = [this.#probe, this.#report];
    const point = probe ? [...probe.point] : pointAt(panel, middle(panel.rect), anchor);
    for (const [i, scale] of domainScales(panel).entries()) {
      const axis = panel.axes[i];
      const sign = direction[i] * Math.sign(scale.gain);
      if (!report || sign === 0) continue;
      // Less than any cell's edge, so that none is skipped.
      point[axis] = sign > 0 ? report.hi[axis] + 2 ** -40 : report.lo[axis] - 2 ** -40;
    }
    this.#probe = { point: point.map((x) => clamp(x, 0, 1)), panel: index, by: "key" };
    this.#rested = true;
    this.#ask();
  }

  /** Follows a new drawing. */
  update() {
    const { model, anchor, dragging } = this.#board;
    if (!this.#probe) return;
    if (!model?.frame || dragging || model.dimension !== this.#probe.point.length) return void this.close();
    if (this.#asked[0] !== model.frame || this.#asked[1] !== String(anchor)) this.#ask();
    this.#place();
  }

  /**
   * @param {PointerEvent} event
   * @param {"hover" | "tap"} by
   */
  #pointAt(event, by) {
    const board = this.#board;
    const pixel = pixelOf(board.node, event);
    const panel = board.panelAt(pixel);
    const point = panel && pointAt(panel, pixel, board.anchor);
    const index = panel ? board.drawing.panels.indexOf(panel) : -1;
    // The top panel of a 1D scene shows no cells.
    if (!point || point.some((x) => x < 0 || x > 1) || (point.length === 1 && index === 0))
      return void this.close();
    this.#probe = { point, panel: index, by };
    this.#rested ||= by === "tap";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#rested = true;
      this.#place();
    }, REST_MS);
    const report = this.#report;
    if (report && point.every((x, axis) => x >= report.lo[axis] && x < report.hi[axis])) this.#place();
    else this.#ask();
  }

  async #ask() {
    const { model, options, anchor, view } = this.#board;
    const probe = this.#probe;
    const { solver } = options;
    if (!probe || !model?.frame || !solver) return;
    if (model.dimension === 3) probe.point[view.sliceAxis] = anchor[view.sliceAxis];
    this.#asked = [model.frame, String(anchor)];
    const report = await this.#latest.run(() => solver.inspect(probe.point)).catch(() => null);
    if (!report || !this.#probe || report.lo.length !== model.dimension) return;
    this.#report = report;
    const { title, reason, facts } = verdictOn(model, report);
    setAttribute(this.#card, "data-candidate", report.candidate);
    this.#card.replaceChildren(
      h("strong", {}, title),
      h("p", {}, reason),
      h("dl", {}, ...facts.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)])),
    );
    this.#place();
    if (probe.by !== "hover")
      options.onAnnounce([`${title}.`, reason, ...facts.map((fact) => `${fact.join(": ")}.`)].join(" "));
  }

  #place() {
    const [probe, report] = [this.#probe, this.#report];
    const panel = probe && this.#board.drawing.panels[probe.panel];
    show(this.#outline, panel && report);
    show(this.#card, panel && report && this.#rested);
    if (!panel || !report) return;
    const cell = regionRect(panel, report);
    cover(this.#outline, grow(cell, 1));
    if (this.#rested) this.#placeCard(panel, cell, probe.point);
  }

  /**
   * Beside the cell if there is room, and otherwise above or below the point.
   *
   * @param {Panel} panel
   * @param {import("../geometry.js").Rect} cell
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
