/** The current step: its clause, what it changed, and then the rest of the state. */

import type { State, Step, Trace } from "../src/protocol";
import { type Child, code, element } from "./dom";
import type { Editor } from "./host";
import { atomTexts, without } from "./states";
import "./styles/stepCard.css";

type Mark = "consumed" | "produced" | "matched" | "plain";

export function stepCard(trace: Trace, index: number, editor: Editor): HTMLElement[] {
  const step = trace.steps[index];
  if (step === undefined) {
    const rows = [
      ...row("goal", [code(trace.goal)]),
      ...branchRows("state", trace.starts, "plain"),
    ];
    return [element("h2", {}, ["Start"]), element("dl", {}, rows)];
  }
  const heading = step.number === null ? "Reached" : `Step ${step.number} of ${trace.length}`;
  const branch = step.path.length > 0 ? `, in branch ${step.path.join(".")}` : "";
  const values = bindings(step);
  return [
    element("h2", {}, [`${heading}${branch}: `, editor.linkTo(step.clause)]),
    element("dl", {}, [
      ...row("clause", [code(step.clause.text)]),
      ...(values.length > 0 ? row("with", values) : []),
      ...stateRows(trace, step),
    ]),
  ];
}

/** A row that would be empty is left out. So are atoms that never change, from the rest. */
function stateRows(trace: Trace, step: Step): HTMLElement[] {
  const { before, consumed, taken, read, given, conditions, rewritten } = step;
  const untouched = without(before, [...consumed, ...rewritten.flatMap(({ from }) => from)]);
  const rest = untouched.filter(({ atom }) => !trace.constant.includes(atom));
  const changes = rewritten.flatMap(({ from, to }) =>
    row("each", [...atoms(from, "consumed"), "→", ...atoms(to, "produced")]),
  );
  return [
    ...(given.length === 0 ? atomRow("matched", read, "matched") : atomRow("read", read, "plain")),
    ...(conditions ? row("when", [code(conditions)]) : []),
    ...atomRow("took", taken, "consumed"),
    ...changes,
    ...branchRows("gave", given, "produced"),
    ...atomRow("the rest", rest, "plain"),
    ...(trace.order.length > 0 ? row("order", [code(trace.order.join(" < "))]) : []),
  ];
}

function atomRow(label: string, state: State, mark: Mark): HTMLElement[] {
  return state.length > 0 ? row(label, atoms(state, mark)) : [];
}

function branchRows(label: string, branches: State[], mark: Mark): HTMLElement[] {
  return branches.flatMap((state, branch) =>
    row(branches.length === 1 ? label : `branch ${branch + 1}`, atoms(state, mark)),
  );
}

function row(label: string, content: Child[]): HTMLElement[] {
  return [element("dt", {}, [label]), element("dd", {}, content)];
}

function bindings(step: Step): Child[] {
  const named = step.bindings.filter(({ variable }) => variable !== "_");
  return named.map(({ variable, value, fresh }) =>
    element("span", { class: "binding" }, [
      code(`${variable} = ${value}`),
      fresh ? " (fresh)" : "",
    ]),
  );
}

function atoms(state: State, mark: Mark): Child[] {
  if (state.length === 0) return [element("span", { class: "hint" }, ["nothing"])];
  return atomTexts(state).map((text) => element("code", { class: `atom ${mark}` }, [text]));
}
