/** Finds the server for this window, or tells the user what is missing and offers to install it. */

import * as vscode from "vscode";
import { type Action, notify, SHOW_LOG } from "../notify";
import { messageOf } from "../text";
import { PrivateEnvironment } from "./install";
import { type Launch, locateServer } from "./locate";
import { thisMachine } from "./machine";

const INSTALL: Action = { title: "Install", command: "lo.installServer" };
const TRUST: Action = { title: "Manage Trust", command: "workbench.trust.manage" };
const SET_PATH: Action = {
  title: "Set Path",
  command: "workbench.action.openSettings",
  arguments: ["lo.serverPath"],
};

export class Setup {
  private readonly environment: PrivateEnvironment;
  private isInstalling = false;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    const storage = context.globalStorageUri.fsPath;
    this.environment = new PrivateEnvironment(thisMachine, context.asAbsolutePath("dist"), storage);
  }

  find(): Launch | undefined {
    const folders = vscode.workspace.workspaceFolders ?? [];
    return locateServer(thisMachine, {
      setting: serverPath(),
      folders: folders.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath),
      isTrusted: vscode.workspace.isTrusted,
      privateEnvironment: this.environment.installedAt,
    });
  }

  explainMissing(): void {
    if (this.isInstalling) return;
    const { isTrusted } = vscode.workspace;
    const caveat = isTrusted ? "" : " The workspace was not searched, because it is not trusted.";
    const actions = isTrusted ? [SET_PATH] : [SET_PATH, TRUST];
    if (serverPath()) {
      const problem = `The setting lo.serverPath is "${serverPath()}", but no program is there.`;
      notify("error", problem + caveat, ...actions);
    } else {
      const offer =
        "Install the extension's own copy? It needs Python, and pip will download its dependencies.";
      notify(
        "info",
        `The LO server, lo-lsp, was not found.${caveat} ${offer}`,
        INSTALL,
        ...actions,
      );
    }
  }

  /** Whether the server was installed. If not, the user cancelled or has been told why. */
  async install(): Promise<boolean> {
    if (this.isInstalling) return false;
    this.isInstalling = true;
    const cancel = new AbortController();
    const location = vscode.ProgressLocation.Notification;
    try {
      await vscode.window.withProgress(
        { location, title: "Installing the LO server", cancellable: true },
        (progress, token) => {
          token.onCancellationRequested(() => cancel.abort());
          return this.environment.install({
            signal: cancel.signal,
            announce: (message) => progress.report({ message }),
            log: (output) => this.log.info(output),
          });
        },
      );
      return true;
    } catch (error) {
      if (!cancel.signal.aborted) notify("error", messageOf(error), SHOW_LOG);
      return false;
    } finally {
      this.isInstalling = false;
    }
  }
}

function serverPath(): string {
  const setting: unknown = vscode.workspace.getConfiguration("lo").get("serverPath");
  return typeof setting === "string" ? setting.trim() : "";
}
