import type * as vscode from "vscode";
import type { Target } from "../protocol";
import type { Server } from "../server/server";
import type { Post, Topic } from "./topic";

/** The trace of a verdict, or the reasons for it. */
export class Explaining implements Topic {
  readonly name = "Trace";
  isShown = false;

  constructor(
    public target: Target,
    private readonly server: Server,
    private readonly post: Post,
  ) {}

  async refresh(document: vscode.TextDocument): Promise<void> {
    const { uri } = this.target;
    const explanation = await this.server.explain(this.target);
    // After an edit the server sends a status, and that asks again.
    if (explanation.version !== document.version) return;
    const isMessage = explanation.kind === "message";
    if (!isMessage && explanation.subject !== null) {
      this.target = { uri, subject: explanation.subject };
    }
    // The old trace stays, marked as such, so that the view does not flash at each keystroke.
    const keepsOld = isMessage && this.isShown && this.server.statusOf(uri)?.state === "checking";
    this.post(keepsOld ? { type: "outdate" } : { type: "show", explanation });
    this.isShown = keepsOld || !isMessage;
  }
}
