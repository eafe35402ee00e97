/** What the extension and the page of the trace view say to each other. */

import type { Clause, Explanation } from "../protocol";

export type ToPage =
  | { type: "show"; explanation: Explanation }
  /** What the page shows is for older text. */
  | { type: "outdate" }
  | { type: "say"; text: string };

export type FromPage =
  | { type: "ready" }
  /** The editor scrolls only when the user stepped, and never while they type. */
  | { type: "highlight"; version: number; clause: Clause | null; scroll: boolean }
  | { type: "open"; version: number; clause: Clause };
