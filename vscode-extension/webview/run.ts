/** A run to step through: the controls, the current step, and the whole run drawn in several ways. */

import type { Clause, Trace } from "../src/protocol";
import { button, element } from "./dom";
import type { Editor } from "./host";
import { type GoToStep, type Pane, START } from "./pane";
import { chartPane, tokensPane } from "./picture";
import { proofPane } from "./proof";
import { stepCard } from "./stepCard";
import { stepListPane } from "./stepList";
import "./styles/run.css";

type DrawPane = (trace: Trace, goTo: GoToStep) => Pane;

/** The ways to draw this run. Only one with parties has a chart. */
export function panesFor(trace: Trace): { name: string; draw: DrawPane }[] {
  return [
    ...(trace.chart ? [{ name: "Chart", draw: chartPane }] : []),
    { name: "Steps", draw: stepListPane },
    { name: "Tokens", draw: tokensPane },
    { name: "Proof", draw: proofPane },
  ];
}

/** Where the user was, to come back to after an edit. */
export interface Place {
  /** The name of the pane that they chose, if they did. */
  pane?: string;
  step: number;
  /** What the run does, which tells it from another run wherever its clauses have moved. */
  outline: string;
}

export class Run {
  readonly root: HTMLElement;
  readonly place: Place;
  private readonly card = element("section", { class: "card", "aria-live": "polite" });
  private readonly stage = element("section", { class: "stage", tabindex: "0" });
  private readonly slider = element("input", { type: "range", "aria-label": "Step" });
  private readonly tabs: HTMLElement[];
  private readonly panes: Pane[] = [];
  private shown = 0;
  private readonly keys = new Map<string, () => void>();

  constructor(
    private readonly trace: Trace,
    private readonly editor: Editor,
  ) {
    const outline = JSON.stringify(trace.steps.map((step) => [step.consumed, step.produced]));
    this.place = { step: START, outline };
    const last = trace.steps.length - 1;
    Object.assign(this.slider, { min: START, max: last });
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    const controls = element("nav", { class: "controls", "aria-label": "Stepping" }, [
      this.control("Start", ["Home"], () => this.goTo(START)),
      this.control("Back", ["ArrowLeft", "ArrowUp", "k"], () => this.goTo(this.place.step - 1)),
      this.slider,
      this.control("Next", ["ArrowRight", "ArrowDown", "j"], () => this.goTo(this.place.step + 1)),
      this.control("End", ["End"], () => this.goTo(last)),
    ]);
    this.tabs = panesFor(trace).map(({ name }, index) =>
      this.control(name, [String(index + 1)], () => {
        this.place.pane = name;
        this.showPane(index);
      }),
    );
    const hint = element("span", { class: "hint" }, [`← → step · 1–${this.tabs.length} view`]);
    const tabs = element("nav", { class: "tabs", "aria-label": "Views" }, [...this.tabs, hint]);
    this.root = element("div", { class: "run" }, [controls, this.card, tabs, this.stage]);
  }

  get clause(): Clause | null {
    return this.trace.steps[this.place.step]?.clause ?? null;
  }

  resume(before: Place | undefined): void {
    if (before?.outline === this.place.outline) this.place.step = before.step;
    this.drawStep();
    this.place.pane = before?.pane;
    const chosen = panesFor(this.trace).findIndex(({ name }) => name === before?.pane);
    this.showPane(Math.max(chosen, 0));
  }

  /** Whether the key means something here. */
  press(key: string): boolean {
    this.keys.get(key)?.();
    return this.keys.has(key);
  }

  private control(name: string, keys: [string, ...string[]], act: () => void): HTMLElement {
    for (const key of keys) this.keys.set(key, act);
    const title = `${name} (${keys[0].replace("Arrow", "")} key)`;
    return button({ title, "aria-keyshortcuts": keys.join(" ") }, name, act);
  }

  private goTo(step: number): void {
    this.place.step = Math.max(START, Math.min(step, this.trace.steps.length - 1));
    this.drawStep();
    this.selectInPane();
    this.editor.highlight(this.clause, true);
  }

  private drawStep(): void {
    this.card.replaceChildren(...stepCard(this.trace, this.place.step, this.editor));
    // The card never shrinks, so that what lies under it stays put.
    this.card.style.setProperty("--tallest", `${this.card.offsetHeight}px`);
    this.slider.valueAsNumber = this.place.step;
    this.slider.ariaValueText = this.card.querySelector("h2")?.textContent ?? null;
  }

  private showPane(index: number): void {
    const chosen = panesFor(this.trace)[index];
    if (chosen === undefined) return;
    this.shown = index;
    const pane = (this.panes[index] ??= chosen.draw(this.trace, (step) => this.goTo(step)));
    this.tabs.forEach((tab, each) => (tab.ariaPressed = String(each === index)));
    this.stage.ariaLabel = chosen.name;
    this.stage.replaceChildren(pane.root);
    this.selectInPane();
  }

  private selectInPane(): void {
    const current = this.panes[this.shown]?.select(this.place.step);
    if (current) current.scrollIntoView({ block: "center", inline: "nearest" });
    else this.stage.scrollTo(0, 0);
  }
}
