/** The server's pictures of a run, made to follow the current step and the pointer. */

import type { Trace } from "../src/protocol";
import { button, element, markOnly } from "./dom";
import { apology, type GoToStep, type Pane } from "./pane";
import "./styles/picture.css";

export function chartPane(trace: Trace, goTo: GoToStep): Pane {
  const svg = parsed(trace.chart ?? "");
  const description = "The messages between the run's parties.";
  const pane = followingPane([...pinnedHeads(svg), svg], description, goTo);
  pane.root.classList.add("chart");
  pane.root.style.setProperty("--full-width", `${svg.getAttribute("width")}px`);
  return pane;
}

export function tokensPane(trace: Trace, goTo: GoToStep): Pane {
  if (trace.picture === null) return apology("This run is too large to draw.");
  const pane = followingPane([parsed(trace.picture)], "The flow of tokens between steps.", goTo);
  const zoom = button({ class: "zoom" }, "Fit", () => {
    zoom.textContent = pane.root.classList.toggle("fitted") ? "Full size" : "Fit";
    pane.root.querySelector(".current text")?.scrollIntoView({ block: "center" });
  });
  pane.root.prepend(zoom);
  return pane;
}

function parsed(svg: string): Element {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

function followingPane(pictures: Element[], description: string, goTo: GoToStep): Pane {
  const label = `${description} The Steps view says the same in text.`;
  const drawing = element("div", { role: "img", "aria-label": label }, pictures);
  const root = element("div", { class: "picture" }, [drawing]);
  const having = (attribute: string, step?: number | string) =>
    root.querySelectorAll(`[data-${attribute}~="${step ?? ""}"]`);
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
      // Its bar may be wider than the view.
      return root.querySelector(".current text") ?? undefined;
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
