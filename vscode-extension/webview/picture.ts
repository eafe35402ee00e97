/** The server's picture of the tokens' flow, made to follow the current step and the pointer. */

import type { Trace } from "../src/protocol";
import { button, element, markOnly } from "./dom";
import { apology, type GoToStep, type Pane } from "./pane";
import "./styles/picture.css";

const DESCRIPTION = "The flow of tokens between steps. The Steps view says the same in text.";

export function picturePane(trace: Trace, goTo: GoToStep): Pane {
  if (trace.picture === null) return apology("This run is too large to draw.");
  const svg = new DOMParser().parseFromString(trace.picture, "image/svg+xml").documentElement;
  const drawing = element("div", { role: "img", "aria-label": DESCRIPTION }, [svg]);
  const zoom = button({ class: "zoom" }, "Fit", () => {
    zoom.textContent = root.classList.toggle("fitted") ? "Full size" : "Fit";
    titleOf(current)?.scrollIntoView({ block: "center" });
  });
  const root = element("div", { class: "picture" }, [zoom, drawing]);
  const having = (attribute: string, step?: number | string) =>
    root.querySelectorAll(`[data-${attribute}="${step ?? ""}"]`);
  // Its bar may be wider than the view.
  const titleOf = (step?: number) => having("step", step)[0]?.querySelector("text") ?? undefined;
  let current: number | undefined;

  for (const step of root.querySelectorAll<SVGElement>(".step")) {
    const index = Number(step.dataset.step);
    step.classList.toggle("ending", trace.steps[index]?.number === null);
    step.addEventListener("click", () => goTo(index));
  }
  for (const token of root.querySelectorAll<SVGElement>(".token")) {
    const { from, to } = token.dataset;
    widenForPointer(token);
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
      markOnly(root, "involved", [...having("to", step), ...having("from", step)]);
      return titleOf(step);
    },
  };
}

function widenForPointer(token: Element): void {
  const reach = token.querySelector("path")?.cloneNode();
  if (!(reach instanceof Element)) return;
  reach.classList.add("reach");
  token.append(reach);
}
