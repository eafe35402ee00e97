/** A run that is being played: its state, the steps on offer, and the run so far as a trace. */

import type { Play, PlayAction, Trace } from "../src/protocol";
import { Choices } from "./choices";
import { button, element, prose } from "./dom";
import { type Editor, send } from "./host";
import type { Pane } from "./pane";
import { panesFor } from "./run";
import { atomTexts } from "./states";
import "./styles/play.css";

const CONTROLS: [name: string, key: string, action: PlayAction][] = [
  ["Undo", "u", { action: "undo" }],
  ["Redo", "r", { action: "redo" }],
  ["Chance", "c", { action: "chance" }],
  ["Chance ×10", "C", { action: "chance", count: 10 }],
  ["Restart", "Home", { action: "restart" }],
  ["Save as reachable", "s", { action: "save" }],
];
const KEYS = "↑ ↓ select · Enter take · ← back";

export class Playground {
  readonly root: HTMLElement;
  private readonly title = element("h1");
  private readonly notes = element("div", { class: "notes", role: "status" });
  private readonly state = element("section", { class: "state", "aria-label": "State" });
  private readonly tabs = element("nav", { class: "tabs", "aria-label": "Views" });
  private readonly stage = element("section", { class: "stage", tabindex: "0" });
  private readonly buttons = new Map<string, HTMLButtonElement>();
  private readonly choices: Choices;
  private isInGroup = false;
  private trace: Trace | undefined;
  /** The one that the user chose, if they did. */
  private paneName: string | undefined;

  constructor(private readonly editor: Editor) {
    this.choices = new Choices(editor, (action) => this.act(action));
    for (const [name, key, action] of CONTROLS) {
      const attributes = { title: `${name} (${key} key)`, "aria-keyshortcuts": key };
      this.buttons.set(
        key,
        button(attributes, name, () => this.act(action)),
      );
    }
    const controls = element("nav", { class: "controls", "aria-label": "Playing" }, [
      ...this.buttons.values(),
    ]);
    const header = element("header", {}, [this.title]);
    const parts = [
      header,
      controls,
      this.state,
      this.notes,
      this.choices.root,
      this.tabs,
      this.stage,
    ];
    this.root = element("div", { class: "run play" }, parts);
  }

  show(play: Play): void {
    this.isInGroup = play.within !== null;
    this.title.replaceChildren(...prose(play.title));
    this.notes.replaceChildren(
      ...play.notes.map(({ tone, text }) => element("p", { class: tone }, prose(text))),
    );
    const atoms = atomTexts(play.state).map((text, index) =>
      element("code", { class: play.state[index]?.isNew ? "atom produced" : "atom" }, [text]),
    );
    const nothing = element("span", { class: "hint" }, ["nothing"]);
    this.state.replaceChildren(...(atoms.length > 0 ? atoms : [nothing]));
    this.state.querySelector(".produced")?.scrollIntoView({ block: "nearest" });
    this.buttons.get("u")?.toggleAttribute("disabled", !play.canUndo);
    this.buttons.get("r")?.toggleAttribute("disabled", !play.canRedo);
    this.choices.show(play);
    if (document.hasFocus()) this.choices.list.focus({ preventScroll: true });
  }

  showRun(trace: Trace): void {
    this.trace = trace;
    const panes = panesFor(trace);
    const chosen = panes.find(({ name }) => name === this.paneName) ?? panes[0];
    const tabs = panes.map(({ name }, index) => {
      const attributes = {
        title: `${name} (${index + 1} key)`,
        "aria-pressed": String(name === chosen?.name),
      };
      return button(attributes, name, () => this.showPane(index));
    });
    this.tabs.replaceChildren(...tabs, element("span", { class: "hint" }, [KEYS]));
    const pane: Pane | undefined = chosen?.draw(trace, (step) => {
      pane?.select(step);
      this.editor.highlight(trace.steps[step]?.clause ?? null, true);
    });
    this.stage.ariaLabel = chosen?.name ?? null;
    this.stage.replaceChildren(pane?.root ?? "");
    pane?.select(trace.steps.length - 1)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** Whether the key means something here. */
  press(key: string): boolean {
    if (this.buttons.has(key)) this.buttons.get(key)?.click();
    else if (["ArrowDown", "j"].includes(key)) this.choices.move(1);
    else if (["ArrowUp", "k"].includes(key)) this.choices.move(-1);
    else if (["ArrowRight", "Enter"].includes(key)) this.choices.take();
    else if (["ArrowLeft", "Backspace"].includes(key)) {
      this.act({ action: this.isInGroup ? "back" : "undo" });
    } else if (key === "Escape" && this.isInGroup) this.act({ action: "back" });
    else if (/^[1-9]$/.test(key)) this.showPane(Number(key) - 1);
    else return false;
    return true;
  }

  private showPane(index: number): void {
    if (this.trace === undefined) return;
    this.paneName = panesFor(this.trace)[index]?.name ?? this.paneName;
    this.showRun(this.trace);
  }

  private act(action: PlayAction): void {
    send({ type: "act", action });
  }
}
