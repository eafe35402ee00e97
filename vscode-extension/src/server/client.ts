import path from "node:path";
import * as vscode from "vscode";
import {
  CloseAction,
  CodeLensRequest,
  DidChangeConfigurationNotification,
  ErrorAction,
  LanguageClient,
} from "vscode-languageclient/node";
import { SPECS } from "../specs";
import type { Launch } from "./locate";
import { middleware } from "./middleware";

const LENS_REPEAT_MS = 1000;

/** One run of the server. Its owner decides what to do when it exits, and what to tell the user. */
export class Client extends LanguageClient {
  private lensRepeat: NodeJS.Timeout | undefined;

  constructor(launch: Launch, log: vscode.LogOutputChannel, onExit: () => void) {
    // Not the workspace, whose files could tell a launcher which Python to run.
    const options = { cwd: path.dirname(launch.command) };
    super(
      "lo",
      "LO",
      { ...launch, options },
      {
        documentSelector: SPECS,
        outputChannel: log,
        initializationOptions: { traceView: true, settings: settings() },
        markdown: { isTrusted: false, supportHtml: false },
        middleware,
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue }),
          closed: () => {
            onExit();
            return { action: CloseAction.DoNotRestart, handled: true };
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

  /**
   * An editor that loses focus drops the refresh that it was about to make, and would go on saying
   * "checking". So the server's request is made once more.
   */
  refreshLensesSoon(): void {
    clearTimeout(this.lensRepeat);
    this.lensRepeat = setTimeout(() => {
      const lenses = this.getFeature(CodeLensRequest.method);
      const providers = vscode.window.visibleTextEditors.map((each) =>
        lenses.getProvider(each.document),
      );
      providers.find(Boolean)?.onDidChangeCodeLensEmitter.fire();
    }, LENS_REPEAT_MS);
  }

  /** Only logs. The library would raise several notifications for one failure to start. */
  override error(message: string, data?: unknown): void {
    super.error(message, data instanceof Error ? data.message : data, false);
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("lo");
}
