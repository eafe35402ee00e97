import { element } from "./dom";

/** Steps are known by their index in the trace. This one stands for the state before them all. */
export const START = -1;

/** One way to draw a run. */
export interface Pane {
  root: HTMLElement;
  /** Marks a step as the current one, and returns what to scroll into view. */
  select(step: number): Element | undefined;
}

export function apology(text: string): Pane {
  return { root: element("p", { class: "hint" }, [text]), select: () => undefined };
}

export type GoToStep = (step: number) => void;
