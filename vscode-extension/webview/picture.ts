/** The server's picture of the tokens' flow, made to follow the current step and the pointer. */

import type { Trace } from "../src/protocol";
import { element, markOnly } from "./dom";
import type { GoToStep, Pane } from "./pane";
import "./styles/picture.css";

export function picturePane(trace: Trace, goTo: GoToStep): Pane {
  if (trace.picture === null) {
    const root = element("p", { class: "hint" }, ["This run is too large to draw."]);
    return { root, select: () => undefined };
  }
  const svg = new DOMParser().parseFromString(trace.picture, "image/svg+xml").documentElement;
  const root = element("div", { class: "picture" }, [svg]);
  const having = (attribute: string, step?: number | string) =>
    root.querySelectorAll(`[data-${attribute}="${step ?? ""}"]`);
  let current: number | undefined;

  for (const step of root.querySelectorAll<SVGElement>(".step")) {
    step.addEventListener("click", () => goTo(Number(step.dataset.step)));
  }
  for (const token of root.querySelectorAll<SVGElement>(".token")) {
    const { from, to } = token.dataset;
    token.addEventListener("pointerenter", () =>
      markOnly(root, "followed", [token, ...having("step", from), ...having("step", to)]),
    );
    token.addEventListener("pointerleave", () => markOnly(root, "followed", []));
    // To the step that used it, and from there back to the step that made it.
    token.addEventListener("click", () =>
      goTo(Number(to === undefined || Number(to) === current ? from : to)),
    );
  }
  return {
    root,
    select(step) {
      current = step;
      markOnly(root, "current", having("step", step));
      markOnly(root, "consumed", having("to", step));
      markOnly(root, "produced", having("from", step));
      return having("step", step)[0];
    },
  };
}
