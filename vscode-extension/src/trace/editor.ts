/** The trace view's marks in the text of the spec. */

import * as vscode from "vscode";
import type { Clause } from "../protocol";

export class ClauseHighlight implements vscode.Disposable {
  private current: { uri: string; range: vscode.Range } | undefined;
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.paint());
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("lo.firingClauseBackground"),
    outline: "1px solid transparent",
    outlineColor: new vscode.ThemeColor("contrastActiveBorder"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });

  show(uri: string, clause: Clause, scroll: boolean): void {
    const range = rangeOf(clause);
    this.current = { uri, range };
    this.paint();
    const reveal = vscode.TextEditorRevealType.InCenterIfOutsideViewport;
    if (scroll) editorOf(uri)?.revealRange(range, reveal);
  }

  clear(): void {
    this.current = undefined;
    this.paint();
  }

  dispose(): void {
    this.listener.dispose();
    this.decoration.dispose();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const ranges =
        this.current?.uri === editor.document.uri.toString() ? [this.current.range] : [];
      editor.setDecorations(this.decoration, ranges);
    }
  }
}

export async function goToClause(document: vscode.TextDocument, clause: Clause): Promise<void> {
  const { start } = rangeOf(clause);
  await vscode.window.showTextDocument(document, {
    viewColumn: editorOf(document.uri.toString())?.viewColumn ?? vscode.ViewColumn.One,
    selection: new vscode.Range(start, start),
  });
}

function editorOf(uri: string): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find((each) => each.document.uri.toString() === uri);
}

function rangeOf({ range: { start, end } }: Clause): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
