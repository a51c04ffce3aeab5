/**
 * @import { Board } from "../board.js"
 * @import { Panel, Pixel } from "../geometry.js"
 * @import { View } from "../types.js"
 */
import { least } from "d3-array";
import { short } from "../../ui/format.js";
import { clamp, domainScales } from "../geometry.js";
import { finestEdgeAt } from "../model.js";
import { cleanView, flight, zoomed } from "../view.js";
import { followPointer, pixelOf } from "./events.js";

/** So many of the smallest cells fill the picture at the end of a zoom to a source. */
const CELLS_ACROSS = 24;

/** Zooms and pans. A plain wheel and a single finger are left to scroll the page. */
export class Navigation {
  #board;
  #flying = 0;
  /** Where a flight will end, so that presses in quick succession add up. @type {View | null} */
  #destination = null;
  #nextSource = 0;

  /** @param {Board} board */
  constructor(board) {
    this.#board = board;
    const { node } = board;
    node.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    node.addEventListener("pointerdown", (event) => this.#grab(event));
    /** @type {Pixel[]} */
    let fingers = [];
    /** @param {TouchEvent} event */
    const touch = (event) => {
      const before = fingers;
      const on = [...event.touches].filter(({ target }) => target instanceof Node && node.contains(target));
      fingers = on.map((finger) => pixelOf(node, finger));
      if (fingers.length !== 2 || !board.options.zoomable || board.dragging) return;
      if (event.cancelable) event.preventDefault();
      if (before.length === 2) this.#pinch(before, fingers);
    };
    for (const type of /** @type {const} */ (["touchstart", "touchmove", "touchend", "touchcancel"])) {
      node.addEventListener(type, touch, { passive: false });
    }
  }

  /** Ends a flight where it is. */
  stop() {
    cancelAnimationFrame(this.#flying);
    this.#destination = null;
  }

  /**
   * @param {number} factor
   * @param {number[]} [fixed] The point that stays put, by the picture's directions.
   */
  zoomBy(factor, fixed) {
    this.#fly(zoomed(this.#destination ?? this.#board.view, factor, fixed));
  }

  reset() {
    this.#fly({ zoom: 1, center: [0.5, 0.5] });
  }

  /** @param {number[]} position */
  zoomTo(position) {
    const { model, plane } = this.#board;
    if (!model || position.length < model.scene.samples.length || position.length > model.dimension) return;
    const [across, up = 0.5] = plane.axes.map((axis) => position[axis]);
    this.slice(position);
    // A file's source is looked at among its samples, and a run's among its cells.
    const edge = model.atoms ? 2 / model.scene.samples[0] : finestEdgeAt(model, position);
    this.#fly({ zoom: Math.max(4, 1 / (CELLS_ACROSS * edge)), center: [across, up] });
  }

  /**
   * Cells close in on the recovered source, which λ sets a little apart from the true one.
   * Without a position, this visits the recovered sources in turn.
   *
   * @param {number[]} [near]
   */
  zoomToSource(near) {
    const { recovered = [] } = this.#board.model ?? {};
    if (!near) {
      const byWeight = recovered.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
      if (byWeight.length > 0) this.zoomTo(byWeight[this.#nextSource++ % byWeight.length].position);
      return;
    }
    const distance = (/** @type {number[]} */ position) =>
      Math.hypot(...near.map((x, axis) => x - position[axis]));
    const nearest = least(recovered, ({ position }) => distance(position))?.position;
    this.zoomTo(nearest && distance(nearest) < 0.1 ? nearest : near);
  }

  /** In 3D, moves the slice to a position. @param {number[]} position */
  slice(position) {
    const { sliceAxis, anchor } = this.#board.plane;
    if (position.length === 3 && anchor[sliceAxis] !== position[sliceAxis])
      this.#board.move({ slice: position[sliceAxis] });
  }

  /** Pans to a position if it is out of sight. @param {number[]} position */
  reveal(position) {
    const { plane, view, options } = this.#board;
    this.slice(position);
    const [across, up = view.center[1]] = plane.axes.map((axis) => position[axis]);
    const away = Math.max(Math.abs(across - view.center[0]), Math.abs(up - view.center[1])) * view.zoom > 0.5;
    if (away && view.zoom > 1 && options.zoomable) this.#jump({ center: [across, up] });
  }

  /**
   * Drags the picture by so many pixels.
   *
   * @param {Panel} panel
   * @param {Pixel} shift
   */
  pan({ x, y, axes, lag = 1 }, [dx, dy]) {
    const { center, zoom } = this.#board.view;
    const [across, up] = [dx / (x.end - x.start), axes.length > 1 ? dy / (y.end - y.start) : 0];
    this.#jump({ center: [center[0] - across / zoom, center[1] - up * Math.min(1, lag / zoom)] });
  }

  /** @param {Partial<View>} change */
  #jump(change) {
    this.stop();
    if (this.#board.options.zoomable) this.#board.move(change);
  }

  /** @param {Pick<View, "zoom" | "center">} target */
  #fly(target) {
    const board = this.#board;
    if (!board.options.zoomable) return;
    this.stop();
    const destination = cleanView(target);
    const { zoom, center } = destination;
    const { octaves, at } = flight(board.view, destination);
    const duration = matchMedia("(prefers-reduced-motion: reduce)").matches
      ? 0
      : clamp(120 * octaves, 200, 1800);
    const start = performance.now();
    const advance = () => {
      const t = (performance.now() - start) / duration;
      if (t < 1) {
        board.move(at(t * t * (3 - 2 * t)));
        this.#flying = requestAnimationFrame(advance);
        return;
      }
      this.#jump({ zoom, center });
      board.options.onAnnounce(
        zoom === 1 ? "Showing the whole domain." : `Zoomed in ${short(zoom, 2)} times.`,
      );
    };
    this.#destination = destination;
    advance();
  }

  /**
   * @param {Panel} panel
   * @param {Pixel} pixel
   * @param {number} factor
   */
  #zoomAt(panel, pixel, factor) {
    // The panel is that of the last drawing, and the view may have moved on since.
    const { view } = this.#board;
    const fixed = domainScales(panel).map((scale, i) =>
      i === 1 && Number(panel.lag) > 1
        ? scale.value(pixel[i])
        : view.center[i] + ((pixel[i] - scale.start) / (scale.end - scale.start) - 0.5) / view.zoom,
    );
    this.#jump(zoomed(view, factor, fixed));
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    const board = this.#board;
    const pixel = pixelOf(board.node, event);
    const panel = board.panelAt(pixel);
    // A pinch on a trackpad arrives as a wheel with Ctrl, in many small steps.
    if (!panel || !board.options.zoomable || !(event.ctrlKey || event.metaKey || event.altKey)) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    this.#zoomAt(panel, pixel, 2 ** clamp(-pixels / 50, -0.75, 0.75));
  }

  /** @param {PointerEvent} press */
  #grab(press) {
    const { node, view } = this.#board;
    let last = pixelOf(node, press);
    const panel = this.#board.panelAt(last);
    const { target, pointerType, button } = press;
    if (
      !panel ||
      !(target instanceof HTMLCanvasElement) ||
      pointerType === "touch" ||
      button !== 0 ||
      view.zoom === 1
    )
      return;
    followPointer(node, press, (pixel) => {
      this.pan(panel, [pixel[0] - last[0], pixel[1] - last[1]]);
      last = pixel;
    });
  }

  /**
   * @param {Pixel[]} before
   * @param {Pixel[]} after
   */
  #pinch(before, after) {
    const [from, to] = [before, after].map(([a, b]) => ({
      middle: /** @type {Pixel} */ ([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]),
      spread: Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1])),
    }));
    const panel = this.#board.panelAt(from.middle) ?? this.#board.drawing.panels[0];
    if (!panel) return;
    this.#zoomAt(panel, from.middle, to.spread / from.spread);
    this.pan(panel, [to.middle[0] - from.middle[0], to.middle[1] - from.middle[1]]);
  }
}
