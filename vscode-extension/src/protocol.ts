/** The server's additions to LSP, as docs/protocol.md describes them. */

import type { Position, Range, WorkspaceEdit } from "vscode-languageclient";

export interface Target {
  uri: string;
  subject?: string;
  position?: Position;
}

/** The subject that stands for a file's played run. */
export const PLAYED = "played";

export type ServerCommand = "lo.check" | "lo.runLonger" | "lo.stop";
export type ExportFormat = "text" | "json" | "svg" | "tokens" | "latex" | "mermaid" | "itf";

export interface Status {
  uri: string;
  version: number;
  state: "checking" | "passed" | "failed" | "unknown" | "broken" | "idle";
  text: string;
}

export interface Explanation {
  version: number;
  subject: string | null;
  kind: "trace" | "safe" | "message";
  title: string;
  summary: string;
  trace: Trace | null;
  safety: Safety | null;
}

export type State = { atom: string; count: number }[];

export interface Clause {
  name: string;
  text: string;
  range: Range;
}

export interface Trace {
  goal: string;
  statement: "goal" | "prove" | "reachable";
  length: number;
  starts: State[];
  steps: Step[];
  omitted: number;
  order: string[];
  constant: string[];
  chart: string | null;
  picture: string | null;
  sequents: Sequent[];
}

export interface Step {
  number: number | null;
  parent: number | null;
  branch: number;
  path: number[];
  clause: Clause;
  bindings: { variable: string; value: string; fresh: boolean }[];
  before: State;
  consumed: State;
  produced: State[];
  after: State[];
  taken: State;
  read: State;
  given: State[];
  conditions: string;
  rewritten: { from: State; to: State }[];
}

export interface Sequent {
  parent: number | null;
  rule: string;
  sequent: string;
  step: number | null;
}

export interface Safety {
  reasons: string[];
  termination: string;
  levels: { level: number; facts: { fact: string; clause: Clause }[] }[];
  note: string | null;
}

export interface PlayAction {
  action?: "start" | "choose" | "back" | "undo" | "redo" | "restart" | "chance" | "save";
  choice?: string;
  count?: number;
  step?: number;
}

export type PlayRequest = Target & PlayAction;

export interface Play {
  version: number;
  title: string;
  notes: { tone: "bad" | "good" | "note"; text: string }[];
  state: { atom: string; count: number; isNew: boolean }[];
  within: string | null;
  choices: Choice[];
  blocked: { clause: Clause; text: string }[];
  canUndo: boolean;
  canRedo: boolean;
  edit: WorkspaceEdit | null;
}

export interface Choice {
  id: string;
  kind: "step" | "group";
  clause: Clause | null;
  text: string;
  note: string;
}
