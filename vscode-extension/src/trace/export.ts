import { homedir } from "node:os";
import path from "node:path";
import * as vscode from "vscode";
import { notify } from "../notify";
import type { ExportFormat, Target } from "../protocol";
import type { Server } from "../server/server";

const FORMATS: (vscode.QuickPickItem & { format: ExportFormat; extension: string })[] = [
  { format: "text", extension: "txt", label: "Text", description: "what each step changes" },
  { format: "json", extension: "json", label: "JSON", description: "the same, for programs" },
  { format: "svg", extension: "svg", label: "SVG", description: "the sequence chart" },
  { format: "tokens", extension: "tokens.svg", label: "Tokens", description: "their flow, as SVG" },
  { format: "mermaid", extension: "mmd", label: "Mermaid", description: "for a pull request" },
  { format: "itf", extension: "itf.json", label: "ITF", description: "to drive tests" },
  { format: "latex", extension: "tex", label: "LaTeX", description: "the sequent proof" },
];

export async function exportTrace(server: Server, target: Target): Promise<void> {
  const { trace, subject, title } = await server.explain(target);
  if (trace === null || subject === null) {
    notify("info", `There is no trace to export. ${title}.`);
    return;
  }
  const choice = await vscode.window.showQuickPick(FORMATS, { title: "Export the trace as" });
  if (choice === undefined) return;
  const { text } = await server.export({ uri: target.uri, subject }, choice.format);
  const file = await vscode.window.showSaveDialog({
    defaultUri: suggestedFile(vscode.Uri.parse(target.uri), choice.extension),
    filters: { [choice.label]: [choice.extension.replace(/.*\./, "")] },
  });
  if (file === undefined) return;
  await vscode.workspace.fs.writeFile(file, Buffer.from(text));
  const open = { title: "Open", command: "vscode.open", arguments: [file] };
  notify("info", `Saved the trace as ${path.posix.basename(file.path)}.`, open);
}

function suggestedFile(spec: vscode.Uri, extension: string): vscode.Uri {
  const folder =
    spec.scheme === "untitled"
      ? (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()))
      : vscode.Uri.joinPath(spec, "..");
  return vscode.Uri.joinPath(folder, `${path.posix.parse(spec.path).name}-trace.${extension}`);
}
