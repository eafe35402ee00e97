import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

/** A webview beside the editor that can load its own script and style sheet, and nothing else. */
export function createPanel(extension: vscode.Uri): vscode.WebviewPanel {
  const assets = vscode.Uri.joinPath(extension, "dist");
  const panel = vscode.window.createWebviewPanel("lo.trace", "Trace", vscode.ViewColumn.Beside, {
    enableScripts: true,
    enableForms: false,
    enableFindWidget: true,
    retainContextWhenHidden: true,
    localResourceRoots: [assets],
  });
  const asset = (name: string) =>
    panel.webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomBytes(16).toString("base64");
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `style-src ${panel.webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
  ];
  panel.webview.html = `<!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
        <title>Trace</title>
        <link rel="stylesheet" href="${asset("trace.css")}">
      </head>
      <body><script nonce="${nonce}" src="${asset("trace.js")}"></script></body>
    </html>`;
  return panel;
}
