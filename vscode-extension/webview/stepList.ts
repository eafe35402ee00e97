/** The run as a list, with what each step consumed and produced. */

import type { Step, Trace } from "../src/protocol";
import { type Child, code, element, markOnly } from "./dom";
import { stateText } from "./states";
import { type GoToStep, type Pane, START } from "./pane";
import "./styles/stepList.css";

export function stepListPane(trace: Trace, goTo: GoToStep): Pane {
  const start = cells("", "start", [code(trace.starts.map(stateText).join("  &  "))]);
  const rows = [start, ...trace.steps.map(stepCells)].map((content, position) => {
    const row = element("li", {}, content);
    row.addEventListener("click", () => goTo(START + position));
    return row;
  });
  const list = element("ol", { class: "steps" });
  rows.forEach((row, position) => {
    const path = trace.steps[START + position]?.path ?? [];
    const pathAbove = trace.steps[START + position - 1]?.path ?? [];
    if (path.join() !== pathAbove.join()) {
      list.append(element("li", { class: "branch" }, [`branch ${path.join(".")}`]));
    }
    list.append(row);
  });
  const root = element("div", {}, [list]);
  if (trace.omitted > 0) {
    root.append(element("p", { class: "hint" }, [`The proof goes on for ${trace.omitted} more.`]));
  }
  return {
    root,
    select(step) {
      const current = rows[step - START];
      markOnly(root, "current", current ? [current] : []);
      return current;
    },
  };
}

function stepCells({ number, clause, consumed, produced }: Step): Child[] {
  const result = produced.map(stateText).join("  &  ") || "top";
  const arrow = element("span", { class: "hint" }, [" → "]);
  return cells(String(number ?? ""), clause.name, [code(stateText(consumed)), arrow, code(result)]);
}

function cells(number: string, name: string, change: Child[]): Child[] {
  return [
    element("span", { class: "number" }, [number]),
    element("span", { class: "name" }, [name]),
    element("span", {}, change),
  ];
}
