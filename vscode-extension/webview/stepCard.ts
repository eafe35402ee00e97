/** The current step: its clause, and the state before and after with the changes marked. */

import type { State, Step, Trace } from "../src/protocol";
import { type Child, code, element } from "./dom";
import type { Editor } from "./host";
import { markChanged } from "./marks";

export function stepCard(trace: Trace, index: number, editor: Editor): HTMLElement[] {
  const step = trace.steps[index];
  if (step === undefined) {
    const rows = trace.starts.flatMap((state, branch) =>
      row(branchLabel("state", branch, trace.starts), atoms(state, [], "produced")),
    );
    return [
      element("h2", {}, ["Start"]),
      element("dl", {}, [...row("goal", [code(trace.goal)]), ...rows]),
    ];
  }
  const heading = step.number === null ? "Reached" : `Step ${step.number} of ${trace.length}`;
  const branch = step.path.length > 0 ? `, in branch ${step.path.join(".")}` : "";
  return [
    element("h2", {}, [`${heading}${branch}: `, editor.linkTo(step.clause)]),
    element("dl", {}, [
      ...row("clause", [code(step.clause.text)]),
      ...(step.bindings.length > 0 ? row("with", bindings(step)) : []),
      ...states(step),
    ]),
  ];
}

function states({ before, consumed, produced, after }: Step): HTMLElement[] {
  if (after.length === 0) return row("state", atoms(before, consumed, "matched"));
  return [
    ...row("before", atoms(before, consumed, "consumed")),
    ...after.flatMap((state, branch) =>
      row(branchLabel("after", branch, after), atoms(state, produced[branch] ?? [], "produced")),
    ),
  ];
}

function branchLabel(ifAlone: string, branch: number, branches: State[]): string {
  return branches.length === 1 ? ifAlone : `branch ${branch + 1}`;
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

function atoms(state: State, changed: State, change: "consumed" | "produced" | "matched"): Child[] {
  if (state.length === 0) return [element("span", { class: "hint" }, ["empty"])];
  return markChanged(state, changed).map(({ text, isChanged }) =>
    element("code", isChanged ? { class: `atom ${change}`, title: change } : { class: "atom" }, [
      text,
    ]),
  );
}
