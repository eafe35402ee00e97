import * as vscode from "vscode";
import { notify } from "./notify";
import type { Target } from "./protocol";
import type { Server } from "./server/server";
import type { Setup } from "./server/setup";
import { isSpec } from "./specs";
import { messageOf } from "./text";
import { exportTrace } from "./trace/export";
import type { TraceView } from "./trace/view";

/** What the user is looking at: the trace view's subject, or the statement at the cursor. */
export function currentTarget(view: TraceView): Target | undefined {
  const editor = vscode.window.activeTextEditor;
  if (view.focusedTarget || !editor || !isSpec(editor.document)) return view.focusedTarget;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}

export function registerCommands(
  server: Server,
  setup: Setup,
  view: TraceView,
  log: vscode.LogOutputChannel,
): vscode.Disposable[] {
  /** A lens passes a target, a menu the editor's URI, and the palette nothing. */
  function target(argument?: Target | vscode.Uri): Target {
    const current = currentTarget(view);
    if (argument instanceof vscode.Uri) {
      const uri = argument.toString();
      return current?.uri === uri ? current : { uri };
    }
    if (argument?.uri) return { ...argument, uri: vscode.Uri.parse(argument.uri).toString() };
    if (current) return current;
    throw new Error("Open a .lo file first.");
  }

  // The language client owns the server's own names (lo.check and so on), while it is running.
  const commands: Record<string, (argument?: Target | vscode.Uri) => unknown> = {
    "lo.showTrace": (argument) => view.explain(target(argument)),
    "lo.play": (argument) => view.play(target(argument)),
    "lo.exportTrace": () => exportTrace(server, target()),
    "lo.checkFile": () => server.run("lo.check", target()),
    "lo.checkFileLonger": () => server.run("lo.runLonger", target()),
    "lo.stopCheck": () => server.run("lo.stop", target()),
    "lo.installServer": async () => (await setup.install()) && server.restart(),
    "lo.restartServer": () => server.restart(),
    "lo.showLog": () => log.show(),
  };
  return Object.entries(commands).map(([name, run]) =>
    vscode.commands.registerCommand(name, async (argument?: Target | vscode.Uri) => {
      try {
        await run(argument);
      } catch (error) {
        notify("error", messageOf(error));
      }
    }),
  );
}
