/** The run as a sequent proof, drawn as in the paper: the goal at the bottom, premises above. */

import type { Step, Trace } from "../src/protocol";
import { element, markOnly } from "./dom";
import { apology, type GoToStep, type Pane, START } from "./pane";
import { type Column, proofTree } from "./proofTree";
import "./styles/proof.css";

export function proofPane(trace: Trace, goTo: GoToStep): Pane {
  if (trace.sequents.length === 0) return apology("This proof is too large to draw.");
  const root = element("div", { class: "proof" }, [
    drawColumn(proofTree(trace.sequents), trace.steps, goTo),
  ]);
  return {
    root,
    select(step) {
      const current =
        step === START
          ? root.querySelector(".inference")
          : root.querySelector(`[data-step="${step}"]`);
      markOnly(root, "current", current ? [current] : []);
      return current?.querySelector(".sequent") ?? undefined;
    },
  };
}

function drawColumn({ inferences, branches }: Column, steps: Step[], goTo: GoToStep): HTMLElement {
  const drawn = inferences.map(({ sequent, rule, step }, index) => {
    const number = step === null ? null : steps[step]?.number;
    const inference = element("div", { class: "inference" }, [
      element("code", { class: "sequent" }, [sequent]),
      element("span", { class: "rule" }, [rule, element("sub", {}, [String(number ?? "")])]),
    ]);
    // The bar also spans the premise.
    const premise = inferences[index + 1]?.sequent ?? "";
    inference.style.setProperty("--premise", `${premise.length}ch`);
    if (step !== null) {
      inference.dataset.step = String(step);
      inference.addEventListener("click", () => goTo(step));
    }
    return inference;
  });
  const column = element("div", { class: "column" }, drawn);
  if (branches.length > 0) {
    drawn.at(-1)?.classList.add("fork");
    const above = branches.map((branch) => drawColumn(branch, steps, goTo));
    column.append(
      element("div", { class: "branches", role: "group", "aria-label": "Branches" }, above),
    );
  }
  return column;
}
