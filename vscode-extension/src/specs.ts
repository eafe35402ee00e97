import * as vscode from "vscode";

/** Not other schemes: the old side of a diff would fill the Problems view with errors long fixed. */
export const SPECS = ["file", "untitled"].map((scheme) => ({ language: "lo", scheme }));

export function isSpec(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SPECS, document) > 0;
}
