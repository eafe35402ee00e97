/** The verdict on the current spec, in the status bar. A click does what is most useful next. */

import * as vscode from "vscode";
import type { Status } from "./protocol";
import type { Phase, Server } from "./server/server";

interface Look {
  icon: string;
  label: string;
  command: string;
  click: string;
  alarm?: "error" | "warning";
}

const EXPLAIN = { command: "lo.showTrace", click: "see why" };
const RESTART = { command: "lo.restartServer", alarm: "warning" } as const;

const LOOKS: Record<Status["state"] | Exclude<Phase, "running">, Look> = {
  starting: {
    icon: "loading~spin",
    label: "starting",
    command: "lo.showLog",
    click: "see the log",
  },
  missing: { icon: "warning", label: "no server", click: "find or install it", ...RESTART },
  stopped: { icon: "warning", label: "server stopped", click: "restart it", ...RESTART },
  checking: { icon: "sync~spin", label: "checking", command: "lo.stopCheck", click: "stop" },
  passed: { icon: "pass", label: "passed", ...EXPLAIN },
  failed: { icon: "error", label: "failed", alarm: "error", ...EXPLAIN },
  unknown: {
    icon: "question",
    label: "unknown",
    alarm: "warning",
    command: "lo.checkFileLonger",
    click: "run longer",
  },
  broken: {
    icon: "circle-slash",
    label: "syntax error",
    command: "workbench.actions.view.problems",
    click: "see the errors",
  },
  idle: { icon: "play", label: "not checked", command: "lo.checkFile", click: "check" },
};

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );

  constructor(private readonly server: Server) {
    this.item.name = "LO Verdict";
  }

  /** Shows the status of this spec, or hides if there is none. */
  show(uri: string | undefined): void {
    if (uri === undefined) {
      this.item.hide();
      return;
    }
    const { phase } = this.server;
    const status = this.server.statusOf(uri);
    const look = LOOKS[phase === "running" ? (status?.state ?? "checking") : phase];
    const detail = status?.text ?? look.label;
    this.item.text = `$(${look.icon}) LO: ${look.label}`;
    this.item.tooltip = `${detail}\nClick to ${look.click}.`;
    this.item.accessibilityInformation = { label: `LO: ${detail}`, role: "button" };
    this.item.command = look.command;
    this.item.backgroundColor =
      look.alarm && new vscode.ThemeColor(`statusBarItem.${look.alarm}Background`);
    this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}
