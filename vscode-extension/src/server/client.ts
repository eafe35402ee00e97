import path from "node:path";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  LanguageClient,
} from "vscode-languageclient/node";
import { withoutIcons } from "../text";
import type { Launch } from "./locate";

/** One run of the server. Its owner decides what to do when it exits, and what to tell the user. */
export class Client extends LanguageClient {
  constructor(launch: Launch, log: vscode.LogOutputChannel, onExit: () => void) {
    // Not the workspace: `python -m` imports from the folder that it starts in.
    const options = { cwd: path.dirname(launch.command) };
    super(
      "lo",
      "LO",
      { ...launch, options },
      {
        documentSelector: [{ language: "lo" }],
        outputChannel: log,
        initializationOptions: { traceView: true, settings: settings() },
        markdown: { isTrusted: false, supportHtml: false },
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue }),
          closed: () => {
            onExit();
            return { action: CloseAction.DoNotRestart, handled: true };
          },
        },
        middleware: {
          async provideCodeLenses(document, token, next) {
            const lenses = await next(document, token);
            for (const { command } of lenses ?? []) {
              if (command) command.title = withoutIcons(command.title);
            }
            return lenses;
          },
        },
      },
    );
  }

  sendSettings(): Promise<void> {
    return this.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { lo: settings() },
    });
  }

  /** Only logs. The library would raise several notifications for one failure to start. */
  override error(message: string, data?: unknown): void {
    super.error(message, data instanceof Error ? data.message : data, false);
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("lo");
}
