import type * as vscode from "vscode";
import type { Target } from "../protocol";
import type { ToPage } from "./messages";

/** What the trace view is about: a verdict that it explains, or a run that the user plays. */
export interface Topic {
  readonly name: string;
  readonly target: Target;
  /** Whether the page holds something that an edit puts out of date, and not just a message. */
  isShown: boolean;
  /** Asks the server, and posts its answer if that is still for the document's text. */
  refresh(document: vscode.TextDocument): Promise<void>;
}

/** Does nothing once the view has turned to another topic. */
export type Post = (message: ToPage) => void;
