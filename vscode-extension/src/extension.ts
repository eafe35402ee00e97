import * as vscode from "vscode";
import { currentTarget, registerCommands } from "./commands";
import { Server } from "./server/server";
import { Setup } from "./server/setup";
import { StatusItem } from "./statusItem";
import { TraceView } from "./trace/view";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { window, workspace } = vscode;
  const log = window.createOutputChannel("LO", { log: true });
  const setup = new Setup(context, log);
  const server = new Server(setup, log);
  const view = new TraceView(server, context.extensionUri);
  const statusItem = new StatusItem(server);
  const showStatus = () => statusItem.show(currentTarget(view)?.uri);

  context.subscriptions.push(
    log,
    view,
    statusItem,
    ...registerCommands(server, setup, view, log),
    server.onDidChange(showStatus),
    view.onDidChangeFocus(showStatus),
    window.onDidChangeActiveTextEditor(showStatus),
    // A change of language closes the document and opens it again.
    workspace.onDidOpenTextDocument(showStatus),
    workspace.onDidCloseTextDocument(({ uri }) => server.forget(uri.toString())),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("lo.serverPath")) void server.restart();
      else if (change.affectsConfiguration("lo")) void server.sendSettings();
    }),
  );
  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
