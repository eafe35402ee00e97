/** The server's additions to LSP, as docs/protocol.md describes them. */

import type { Position, Range } from "vscode-languageclient";

export interface Target {
  uri: string;
  subject?: string;
  position?: Position;
}

export type ServerCommand = "lo.check" | "lo.runLonger" | "lo.stop";
export type ExportFormat = "text" | "json" | "svg" | "latex";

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
  length: number;
  starts: State[];
  steps: Step[];
  omitted: number;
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
