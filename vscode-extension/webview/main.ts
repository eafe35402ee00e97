/** The page of the trace view. */

import type { Explanation } from "../src/protocol";
import type { ToPage } from "../src/trace/messages";
import { element, prose } from "./dom";
import { Editor, send } from "./host";
import { type Place, Run } from "./run";
import { safetyView } from "./safety";
import "./styles/page.css";

const notice = element("p", { class: "notice", role: "status" });
const page = element("main");
const editor = new Editor(0);
let run: Run | undefined;
let place: Place | undefined;
let drawn = "";

function show(explanation: Explanation): void {
  const { version, ...content } = explanation;
  editor.version = version;
  // News of other things repeats the explanation. Drawing it again would lose focus and scrolling.
  const key = JSON.stringify(content);
  if (key !== drawn) draw(explanation);
  drawn = key;
  editor.highlight(run?.clause ?? null, false);
}

function draw({ title, summary, trace, safety }: Explanation): void {
  clear();
  const heading = [element("h1", {}, prose(title)), element("p", {}, prose(summary))];
  page.append(element("header", {}, heading));
  if (safety) page.append(safetyView(safety, editor));
  if (trace) {
    run = new Run(trace, editor);
    page.append(run.root);
    run.resume(place);
  }
}

function clear(): void {
  place = run?.place ?? place;
  run = undefined;
  drawn = "";
  page.replaceChildren();
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  page.inert = message.type === "outdate";
  notice.textContent = page.inert ? "Out of date. Checking again…" : "";
  if (message.type === "show") show(message.explanation);
  if (message.type === "say") {
    clear();
    page.append(element("header", {}, [element("p", {}, [message.text])]));
  }
});

window.addEventListener("keydown", (event) => {
  if (page.inert || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  if (run?.press(event.key)) event.preventDefault();
});

document.body.append(notice, page);
send({ type: "ready" });
