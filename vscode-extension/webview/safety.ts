/** Why a goal is safe: the invariants, and the fixpoint by level. */

import type { Safety } from "../src/protocol";
import { code, element, prose } from "./dom";
import type { Editor } from "./host";
import "./styles/safety.css";

const LEVELS_EXPLAINED =
  "Every state that can reach a property holds one of these facts. " +
  "Level 1 has the properties, and each level after it goes one step further back. " +
  "A fact that a later one covers is left out.";

export function safetyView(safety: Safety, editor: Editor): HTMLElement {
  const reasons = safety.reasons.map((reason) => element("li", {}, prose(reason)));
  const root = element("section", { class: "safety", tabindex: "0", "aria-label": "Reasons" }, [
    element("h2", {}, ["Why"]),
    element("ul", {}, reasons),
    element("h2", {}, ["Fixpoint"]),
    element("p", {}, prose(safety.termination)),
  ]);
  if (safety.levels.length > 0) {
    root.append(element("p", { class: "hint" }, [LEVELS_EXPLAINED]), levelTable(safety, editor));
  }
  if (safety.note !== null) root.append(element("p", { class: "hint" }, prose(safety.note)));
  return root;
}

function levelTable({ levels }: Safety, editor: Editor): HTMLElement {
  const titles = ["Level", "Fact", "By clause"].map((title) =>
    element("th", { scope: "col" }, [title]),
  );
  const groups = levels.map(({ level, facts }) => {
    const rows = facts.map(({ fact, clause }) =>
      element("tr", {}, [
        element("td", {}, [code(fact)]),
        element("td", {}, [editor.linkTo(clause)]),
      ]),
    );
    rows[0]?.prepend(
      element("th", { scope: "rowgroup", rowspan: String(rows.length) }, [String(level)]),
    );
    return element("tbody", {}, rows);
  });
  return element("table", {}, [element("thead", {}, [element("tr", {}, titles)]), ...groups]);
}
