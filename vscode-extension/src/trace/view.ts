/** The trace view: one panel, kept in step with the text of the spec that it explains. */

import path from "node:path";
import * as vscode from "vscode";
import type { Target } from "../protocol";
import type { Server } from "../server/server";
import { isSpec } from "../specs";
import { messageOf } from "../text";
import { ClauseHighlight, goToClause } from "./editor";
import type { FromPage, ToPage } from "./messages";
import { createPanel } from "./panel";

export class TraceView implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private target: Target | undefined;
  /** Whether the page holds a trace or reasons for the target, and not just a message. */
  private isShowingTarget = false;
  private isAsking = false;
  private mustAsk = false;
  private readonly highlight = new ClauseHighlight();
  private readonly focusChanges = new vscode.EventEmitter<void>();
  private readonly listeners: vscode.Disposable[];

  readonly onDidChangeFocus = this.focusChanges.event;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {
    const isShown = ({ uri }: vscode.TextDocument) => uri.toString() === this.target?.uri;
    this.listeners = [
      server.onDidChange((uri) => {
        if (uri === undefined || uri === this.target?.uri) void this.refresh();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const isEdit = isShown(document) && contentChanges.length > 0;
        if (isEdit && this.isShowingTarget) this.post({ type: "outdate" });
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (isShown(document)) void this.refresh();
      }),
    ];
  }

  get focusedTarget(): Target | undefined {
    return this.panel?.active ? this.target : undefined;
  }

  async open(target: Target): Promise<void> {
    this.target = target;
    this.isShowingTarget = false;
    this.panel ??= this.connect(createPanel(this.extension));
    this.panel.title = `Trace: ${path.posix.basename(vscode.Uri.parse(target.uri).path)}`;
    this.panel.reveal(this.panel.viewColumn);
    await this.refresh();
  }

  dispose(): void {
    this.panel?.dispose();
    for (const each of [this.highlight, this.focusChanges, ...this.listeners]) each.dispose();
  }

  private connect(panel: vscode.WebviewPanel): vscode.WebviewPanel {
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    let wasVisible = true;
    panel.onDidChangeViewState(() => {
      if (!panel.visible) this.highlight.clear();
      else if (!wasVisible) void this.refresh();
      wasVisible = panel.visible;
      this.focusChanges.fire();
    });
    panel.onDidDispose(() => {
      this.panel = this.target = undefined;
      this.highlight.clear();
      this.focusChanges.fire();
    });
    return panel;
  }

  private get document(): vscode.TextDocument | undefined {
    return vscode.workspace.textDocuments.find(
      (each) => each.uri.toString() === this.target?.uri && isSpec(each),
    );
  }

  /** Asks once at a time, so that typing does not queue up long traces in the server. */
  private async refresh(): Promise<void> {
    this.mustAsk = true;
    if (this.isAsking) return;
    this.isAsking = true;
    while (this.mustAsk && this.target) {
      this.mustAsk = false;
      await this.ask(this.target).catch((error: unknown) => {
        this.post({ type: "say", text: messageOf(error) });
        this.isShowingTarget = false;
      });
    }
    this.isAsking = false;
  }

  private async ask(target: Target): Promise<void> {
    const { document } = this;
    if (document === undefined) throw new Error("The spec was closed. Open it to see its trace.");
    const explanation = await this.server.explain(target);
    // After an edit the server sends a status, and that asks again.
    if (target !== this.target || explanation.version !== document.version) return;
    const isMessage = explanation.kind === "message";
    if (!isMessage && explanation.subject !== null) {
      this.target = { uri: target.uri, subject: explanation.subject };
    }
    // The old trace stays, marked as such, so that the view does not flash at each keystroke.
    const isChecking = this.server.statusOf(target.uri)?.state === "checking";
    const keepsOld = isMessage && isChecking && this.isShowingTarget;
    this.post(keepsOld ? { type: "outdate" } : { type: "show", explanation });
    this.isShowingTarget = keepsOld || !isMessage;
  }

  /** The page asks for a highlight again if the message leaves it with a step to show. */
  private post(message: ToPage): void {
    if (message.type !== "show") this.highlight.clear();
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === "ready") {
      this.isShowingTarget = false;
      return this.refresh();
    }
    const { document } = this;
    if (document?.version !== message.version) return;
    if (message.type === "open") await goToClause(document, message.clause);
    else if (message.clause && this.panel?.visible) {
      this.highlight.show(document.uri.toString(), message.clause, message.scroll);
    } else this.highlight.clear();
  }
}
