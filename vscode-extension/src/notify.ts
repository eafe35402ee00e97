import * as vscode from "vscode";
import { withoutLinks } from "./text";

export type Action = Pick<vscode.Command, "title" | "command" | "arguments">;

export const SHOW_LOG: Action = { title: "Show Log", command: "lo.showLog" };

/** Shows a notification with a button for each action, and does not wait for an answer. */
export function notify(level: "info" | "error", message: string, ...actions: Action[]): void {
  const { showErrorMessage, showInformationMessage } = vscode.window;
  const show = level === "error" ? showErrorMessage : showInformationMessage;
  void show(withoutLinks(message), ...actions).then((chosen) => {
    const args: unknown[] = chosen?.arguments ?? [];
    return chosen && vscode.commands.executeCommand(chosen.command, ...args);
  });
}
