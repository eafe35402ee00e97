/** What VS Code gets otherwise than the server sends it. */

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient";
import type { Target } from "../protocol";

const CODES_WITH_A_TRACE: unknown[] = ["unsafe-reachable", "invariant-violated"];

export const middleware: Middleware = {
  /** A hover would list their steps as related locations, above the derivation that it also has. */
  handleDiagnostics(uri, diagnostics, next) {
    for (const each of diagnostics.filter(hasTrace)) each.relatedInformation = undefined;
    next(uri, diagnostics);
  },

  /** The error stands at the top of the hover already, and says what the heading would. */
  async provideHover(document, position, token, next) {
    const hover = await next(document, position, token);
    const [content] = hover?.contents ?? [];
    const errors = vscode.languages.getDiagnostics(document.uri).filter(hasTrace);
    if (
      content instanceof vscode.MarkdownString &&
      errors.some(({ range }) => range.contains(position))
    ) {
      content.value = content.value.replace(/^\*\*.*\*\*\n\n(?=```)/, "");
    }
    return hover;
  },

  async provideCodeLenses(document, token, next) {
    const lenses = await next(document, token);
    return lenses?.flatMap((lens) => [lens, ...playLens(lens)]);
  },
};

function hasTrace({ code }: vscode.Diagnostic): boolean {
  return CODES_WITH_A_TRACE.includes(typeof code === "object" ? code.value : code);
}

function playLens({ range, command }: vscode.CodeLens): vscode.CodeLens[] {
  const [target] = (command?.arguments ?? []) as Target[];
  if (!target?.subject?.startsWith("goal:")) return [];
  const tooltip = "Take the steps yourself";
  return [
    new vscode.CodeLens(range, { title: "play", tooltip, command: "lo.play", arguments: [target] }),
  ];
}
