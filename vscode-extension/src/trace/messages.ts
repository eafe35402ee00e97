/** What the extension and the page of the trace view say to each other. */

import type { Clause, Explanation, Play, PlayAction, Trace } from "../protocol";

export type ToPage =
  | { type: "show"; explanation: Explanation }
  | { type: "play"; play: Play }
  | { type: "played"; trace: Trace }
  /** What the page shows is for older text. */
  | { type: "outdate"; reason?: string }
  | { type: "say"; text: string };

export type FromPage =
  | { type: "ready" }
  /** The editor scrolls only when the user stepped, and never while they type. */
  | { type: "highlight"; version: number; clause: Clause | null; scroll: boolean }
  | { type: "open"; version: number; clause: Clause }
  /** From a step of the trace that is shown, or else from its goal. */
  | { type: "playFrom"; step?: number }
  | { type: "act"; action: PlayAction };
