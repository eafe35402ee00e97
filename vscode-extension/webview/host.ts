import type { Clause } from "../src/protocol";
import type { FromPage } from "../src/trace/messages";
import { button } from "./dom";

const vscode = acquireVsCodeApi();

export function send(message: FromPage): void {
  vscode.postMessage(message);
}

/** The editor of the spec, at the version that the page's ranges are for. */
export class Editor {
  constructor(public version: number) {}

  highlight(clause: Clause | null, scroll: boolean): void {
    send({ type: "highlight", version: this.version, clause, scroll });
  }

  linkTo(clause: Clause): HTMLElement {
    return button({ class: "link", title: "Go to this clause" }, clause.name, () =>
      send({ type: "open", version: this.version, clause }),
    );
  }
}
