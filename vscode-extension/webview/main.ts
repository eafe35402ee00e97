/** The page of the trace view. */

import type { Explanation, Play } from "../src/protocol";
import type { ToPage } from "../src/trace/messages";
import { button, element, prose } from "./dom";
import { Editor, send } from "./host";
import { Playground } from "./play";
import { type Place, Run } from "./run";
import { safetyView } from "./safety";
import "./styles/page.css";

const notice = element("p", { class: "notice", role: "status" });
const page = element("main");
const editor = new Editor(0);
let run: Run | undefined;
let playground: Playground | undefined;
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

function draw({ title, summary, subject, trace, safety }: Explanation): void {
  clear();
  const name = trace ? "Play from here" : "Play";
  const offer = button({ title: `${name} (p key)`, "aria-keyshortcuts": "p" }, name, playFromHere);
  page.append(
    element("header", {}, [
      subject === null ? "" : element("nav", { class: "controls offer" }, [offer]),
      element("h1", {}, prose(title)),
      element("p", {}, prose(summary)),
    ]),
  );
  if (safety) page.append(safetyView(safety, editor));
  if (trace) {
    run = new Run(trace, editor);
    page.append(run.root);
    run.resume(place);
  }
}

function playFromHere(): void {
  send({ type: "playFrom", step: run?.place.step });
}

function showPlay(play: Play): void {
  editor.version = play.version;
  if (playground === undefined) {
    clear();
    playground = new Playground(editor);
    page.append(playground.root);
  }
  playground.show(play);
}

function clear(): void {
  place = run?.place ?? place;
  run = playground = undefined;
  drawn = "";
  page.replaceChildren();
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  const isOutdated = message.type === "outdate";
  page.inert = isOutdated;
  notice.textContent = isOutdated ? (message.reason ?? "Out of date. Checking again…") : "";
  if (message.type === "show") show(message.explanation);
  if (message.type === "play") showPlay(message.play);
  if (message.type === "played") playground?.showRun(message.trace);
  if (message.type === "say") {
    clear();
    page.append(element("header", {}, [element("p", {}, prose(message.text))]));
  }
});

window.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const isChord =
    event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && key.length > 1);
  if (page.inert || isChord || (key === "Enter" && target instanceof HTMLButtonElement)) return;
  if (key === "p" && !playground) playFromHere();
  else if ((playground ?? run)?.press(key)) event.preventDefault();
});

document.body.append(notice, page);
send({ type: "ready" });
