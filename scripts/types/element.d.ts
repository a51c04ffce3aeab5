// The types of `import "spikegrid/element"`; docs/embedding.md describes the element.

import type { GivenScene, Result, Scene } from "./types.js";

/** A lesson file; docs/lessons.md describes the further fields of both. */
export interface Lesson {
  version?: number;
  lang?: string;
  title: string;
  steps: readonly LessonStep[];
  [field: string]: unknown;
}

export interface LessonStep {
  title: string;
  /** Markdown and TeX. */
  text: string;
  preset?: string;
  scene?: GivenScene;
  [field: string]: unknown;
}

export interface SpikeGridEvents {
  /** A new result is on show. */
  change: Event;
  /** Input was refused, or the solver could not load. */
  error: CustomEvent<{ message: string; field?: string }>;
  /** The link of what is on show. `isVisit` says that it deserves an entry in the browser's history. */
  linkchange: CustomEvent<string> & { isVisit: boolean };
}

type Listener<Type extends keyof SpikeGridEvents> = (
  this: SpikeGridElement,
  event: SpikeGridEvents[Type],
) => unknown;

interface Listening {
  addEventListener<Type extends keyof SpikeGridEvents>(
    type: Type,
    listener: Listener<Type>,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Type extends keyof SpikeGridEvents>(
    type: Type,
    listener: Listener<Type>,
    options?: boolean | EventListenerOptions,
  ): void;
}

export interface SpikeGridElement extends HTMLElement {
  /** Reads as a copy. Takes an object or JSON text; if that is refused, the last good scene stays. */
  get scene(): Scene;
  set scene(scene: GivenScene | string);
  /** A copy of the first pane's result, or null before there is one. */
  readonly result: Result | null;
  /** A lesson, or the URL of one. Setting it opens step 1. */
  lesson: Lesson | string | null;
  addEventListener: Listening["addEventListener"] & HTMLElement["addEventListener"];
  removeEventListener: Listening["removeEventListener"] & HTMLElement["removeEventListener"];
}

/** What JSX may set on the element. */
export interface SpikeGridProps {
  scene?: GivenScene | string;
  lesson?: Lesson | string;
  preset?: string;
  link?: string;
  start?: "play" | "paused" | "end";
  hide?: string;
  lock?: string;
  theme?: "light" | "dark";
  [attribute: string]: unknown;
}

declare global {
  interface HTMLElementTagNameMap {
    "spike-grid": SpikeGridElement;
  }
}

// Without React's types, this has no effect.
declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "spike-grid": SpikeGridProps;
    }
  }
}
