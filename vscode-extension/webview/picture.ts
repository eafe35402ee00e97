/** The server's pictures of a run, made to follow the current step and the pointer. */

import type { Trace } from "../src/protocol";
import { button, element, markOnly } from "./dom";
import { apology, type GoToStep, type Pane } from "./pane";
import "./styles/picture.css";

export function chartPane(trace: Trace, goTo: GoToStep): Pane {
  const pane = picturePane(trace.chart, "The messages between the run's parties.", goTo);
  pane.root.classList.add("chart");
  return pane;
}

export function tokensPane(trace: Trace, goTo: GoToStep): Pane {
  return picturePane(trace.picture, "The flow of tokens between steps.", goTo);
}

function picturePane(source: string | null, description: string, goTo: GoToStep): Pane {
  if (source === null) return apology("This run is too large to draw.");
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const label = `${description} The Steps view says the same in text.`;
  const drawing = element("div", { role: "img", "aria-label": label }, [...pinnedHeads(svg), svg]);
  const zoom = button({ class: "zoom" }, "Fit", () => {
    zoom.textContent = root.classList.toggle("fitted") ? "Full size" : "Fit";
    titleOf(current)?.scrollIntoView({ block: "center" });
  });
  const root = element("div", { class: "picture" }, [zoom, drawing]);
  const having = (attribute: string, step?: number | string) =>
    root.querySelectorAll(`[data-${attribute}~="${step ?? ""}"]`);
  // Its bar may be wider than the view.
  const titleOf = (step?: number) => having("step", step)[0]?.querySelector("text") ?? undefined;
  let current: number | undefined;

  for (const step of root.querySelectorAll<SVGElement>(".step")) {
    step.addEventListener("click", () => goTo(parseInt(step.dataset.step ?? "")));
  }
  for (const line of root.querySelectorAll<SVGElement>("[data-from]")) {
    const { from, to } = line.dataset;
    widenForPointer(line);
    line.addEventListener("pointerenter", () =>
      markOnly(root, "followed", [line, ...having("step", from), ...having("step", to)]),
    );
    line.addEventListener("pointerleave", () => markOnly(root, "followed", []));
    // To the step that used it, and from there back to the step that made it.
    line.addEventListener("click", () =>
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

/** Moves a chart's lane titles to a picture of their own, which stays in view. */
function pinnedHeads(svg: Element): Element[] {
  const heads = svg.querySelector(".heads");
  const box = heads?.querySelector("rect");
  const strip = svg.cloneNode();
  if (!heads || !box || !(strip instanceof Element)) return [];
  const height = box.y.baseVal.value + box.height.baseVal.value + 1;
  const [width, whole] = [svg.getAttribute("width"), Number(svg.getAttribute("height"))];
  strip.setAttribute("height", `${height}`);
  strip.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("height", `${whole - height}`);
  svg.setAttribute("viewBox", `0 ${height} ${width} ${whole - height}`);
  strip.classList.add("pinned");
  strip.append(heads);
  return [strip];
}

function widenForPointer(line: Element): void {
  const reach = line.querySelector("path")?.cloneNode();
  if (!(reach instanceof Element)) return;
  reach.classList.add("reach");
  line.append(reach);
}
