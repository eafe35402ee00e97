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
  return [
    element("h2", {}, [`${heading}${branch}: `, editor.linkTo(step.clause)]),
    element("dl", {}, [
      ...row("clause", [code(step.clause.text)]),
      ...(step.bindings.length > 0 ? row("with", bindings(step)) : []),
      ...stateRows(step),
    ]),
  ];
}

function stateRows({ before, consumed, produced }: Step): HTMLElement[] {
  const rest = atoms(without(before, consumed), "plain");
  if (produced.length === 0)
    return [...row("matched", atoms(consumed, "matched")), ...row("the rest", rest)];
  return [
    ...row("consumed", atoms(consumed, "consumed")),
    ...branchRows("produced", produced, "produced"),
    ...row("unchanged", rest),
  ];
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
  return step.bindings.map(({ variable, value, fresh }) =>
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
