/** The steps on offer, one of which is selected, and under them the rules that cannot fire. */

import type { Choice, Play, PlayAction } from "../src/protocol";
import { button, code, element, prose } from "./dom";
import type { Editor } from "./host";

export class Choices {
  readonly list = element("ul", { role: "listbox", tabindex: "0", "aria-label": "Possible steps" });
  private readonly heading = element("h2");
  private readonly blocked = element("ul", { class: "blocked", "aria-label": "Not possible" });
  readonly root = element("section", { class: "choices" }, [this.heading, this.list, this.blocked]);
  private choices: Choice[] = [];
  private within: string | null = null;
  private at = 0;

  constructor(
    private readonly editor: Editor,
    private readonly act: (action: PlayAction) => void,
  ) {}

  private get selected(): Choice | undefined {
    return this.choices[this.at];
  }

  show({ choices, blocked, within }: Play): void {
    // The same step stays selected, so that a key takes it again, or else its rule does.
    const was = within === null || within === this.within ? this.selected : undefined;
    const likenesses = [
      (each: Choice) => each.clause?.name === was?.clause?.name && each.text === was?.text,
      (each: Choice) => within === null && each.clause?.name === was?.clause?.name,
    ];
    const at = likenesses.map((isLike) => choices.findIndex(isLike)).find((index) => index >= 0);
    this.choices = choices;
    this.within = within;
    const back = button({ class: "link" }, "‹ back", () => this.act({ action: "back" }));
    this.heading.replaceChildren(
      ...prose(within ? `Possible steps: ${within}` : "Possible steps"),
      within ? back : "",
    );
    this.list.replaceChildren(...choices.map((choice, index) => this.row(choice, index)));
    this.blocked.replaceChildren(
      ...blocked.map(({ clause, text }) =>
        element("li", {}, [this.editor.linkTo(clause), element("span", {}, prose(text))]),
      ),
    );
    this.select(at ?? 0, false);
  }

  take(): void {
    if (this.selected) this.act({ action: "choose", choice: this.selected.id });
  }

  move(distance: number): void {
    this.select(Math.max(0, Math.min(this.at + distance, this.choices.length - 1)), true);
  }

  private select(index: number, scrollsEditor: boolean): void {
    this.at = index;
    const rows = [...this.list.children];
    rows.forEach((row, each) => (row.ariaSelected = String(each === index)));
    this.list.setAttribute("aria-activedescendant", rows[index]?.id ?? "");
    (index === 0 ? this.heading : rows[index])?.scrollIntoView({ block: "nearest" });
    this.editor.highlight(this.selected?.clause ?? null, scrollsEditor);
  }

  private row(choice: Choice, index: number): HTMLElement {
    const { kind, clause, text, note } = choice;
    const remark = element("span", { class: "hint" }, [kind === "group" ? `${note} ›` : note]);
    const row = element("li", { role: "option", id: `choice-${index}` }, [
      element("span", { class: "name" }, [clause?.name ?? ""]),
      element("span", {}, [code(text), " ", remark]),
    ]);
    row.addEventListener("click", () => {
      this.at = index;
      this.take();
    });
    return row;
  }
}
