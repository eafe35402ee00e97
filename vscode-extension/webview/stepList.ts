/** The run as a list, with what each step changed. */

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
  if (trace.order.length > 0) {
    root.append(element("p", { class: "hint" }, ["Order: ", code(trace.order.join(" < "))]));
  }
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

function stepCells(step: Step): Child[] {
  const { number, clause, taken, read, given, conditions, rewritten } = step;
  const gave = code(given.map(stateText).join("  &  "));
  const isEnd = given.length === 0;
  const change =
    taken.length > 0 ? [code(stateText(taken)), hint(" → "), gave] : [hint("gives "), gave];
  const remarks = [
    ...(read.length > 0 && !isEnd ? [remark("reads", stateText(read))] : []),
    ...(conditions ? [remark("when", conditions)] : []),
    ...rewritten.map(({ from, to }) => remark("each", `${stateText(from)} → ${stateText(to)}`)),
  ];
  const first = isEnd ? [code(stateText(read))] : change;
  return cells(String(number ?? ""), clause.name, [...first, ...remarks]);
}

function remark(word: string, text: string): HTMLElement {
  return element("div", { class: "hint" }, [`${word} `, code(text)]);
}

function hint(text: string): HTMLElement {
  return element("span", { class: "hint" }, [text]);
}

function cells(number: string, name: string, change: Child[]): Child[] {
  return [
    element("span", { class: "number" }, [number]),
    element("span", { class: "name" }, [name]),
    element("span", {}, change),
  ];
}
