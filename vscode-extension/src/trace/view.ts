/** The trace view: one panel, kept in step with the text of the spec that it is about. */

import path from "node:path";
import * as vscode from "vscode";
import { PLAYED, type PlayRequest, type Target } from "../protocol";
import type { Server } from "../server/server";
import { isSpec } from "../specs";
import { messageOf } from "../text";
import { ClauseHighlight, goToClause } from "./editor";
import { Explaining } from "./explaining";
import type { FromPage, ToPage } from "./messages";
import { createPanel } from "./panel";
import { Playing } from "./playing";
import type { Post, Topic } from "./topic";

export class TraceView implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private topic: Topic | undefined;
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
    const isOurs = ({ uri }: vscode.TextDocument) => uri.toString() === this.topic?.target.uri;
    this.listeners = [
      server.onDidChange((uri) => {
        if (uri === undefined) void this.redraw();
        else if (uri === this.topic?.target.uri) void this.refresh();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const isEdit = isOurs(document) && contentChanges.length > 0;
        if (isEdit && this.topic?.isShown) this.post({ type: "outdate" });
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (isOurs(document)) void this.refresh();
      }),
    ];
  }

  get focusedTarget(): Target | undefined {
    return this.panel?.active ? this.topic?.target : undefined;
  }

  explain(target: Target): Promise<void> {
    // A played run is drawn as it is played, so from there the verdict's trace is meant.
    const meant = target.subject === PLAYED ? { uri: target.uri } : target;
    return this.open((post) => new Explaining(meant, this.server, post));
  }

  play(opening: PlayRequest): Promise<void> {
    return this.open((post) => new Playing(opening, this.server, post));
  }

  dispose(): void {
    this.panel?.dispose();
    for (const each of [this.highlight, this.focusChanges, ...this.listeners]) each.dispose();
  }

  private open(make: (post: Post) => Topic): Promise<void> {
    const topic: Topic = make((message) => {
      if (topic === this.topic) this.post(message);
    });
    this.topic = topic;
    this.panel ??= this.connect(createPanel(this.extension));
    const file = path.posix.basename(vscode.Uri.parse(topic.target.uri).path);
    this.panel.title = `${topic.name}: ${file}`;
    this.panel.reveal(this.panel.viewColumn);
    return this.refresh();
  }

  private connect(panel: vscode.WebviewPanel): vscode.WebviewPanel {
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    let wasVisible = true;
    panel.onDidChangeViewState(() => {
      if (!panel.visible) this.highlight.clear();
      else if (!wasVisible) void this.redraw();
      wasVisible = panel.visible;
      this.focusChanges.fire();
    });
    panel.onDidDispose(() => {
      this.panel = this.topic = undefined;
      this.highlight.clear();
      this.focusChanges.fire();
    });
    return panel;
  }

  private get document(): vscode.TextDocument | undefined {
    return vscode.workspace.textDocuments.find(
      (each) => each.uri.toString() === this.topic?.target.uri && isSpec(each),
    );
  }

  private redraw(): Promise<void> {
    if (this.topic) this.topic.isShown = false;
    return this.refresh();
  }

  /** Asks once at a time, so that typing does not queue up long traces in the server. */
  private async refresh(): Promise<void> {
    this.mustAsk = true;
    if (this.isAsking) return;
    this.isAsking = true;
    while (this.mustAsk && this.topic) {
      const { topic, document } = this;
      this.mustAsk = false;
      try {
        if (document === undefined) throw new Error("The spec was closed. Open it to go on.");
        await topic.refresh(document);
      } catch (error) {
        this.post({ type: "say", text: messageOf(error) });
        topic.isShown = false;
      }
    }
    this.isAsking = false;
  }

  private post(message: ToPage): void {
    if (message.type === "outdate" || message.type === "say") this.highlight.clear();
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromPage): Promise<void> {
    const { topic, document } = this;
    if (message.type === "ready") return this.redraw();
    if (topic === undefined || document === undefined) return;
    if (message.type === "playFrom") return this.play({ ...topic.target, step: message.step });
    if (message.type === "act") {
      if (topic instanceof Playing) await topic.act(message.action, document);
      return;
    }
    if (message.version !== document.version) return;
    if (message.type === "open") await goToClause(document, message.clause);
    else if (message.clause && this.panel?.visible) {
      this.highlight.show(document.uri.toString(), message.clause, message.scroll);
    } else this.highlight.clear();
  }
}
