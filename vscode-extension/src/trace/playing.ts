import type * as vscode from "vscode";
import { notify } from "../notify";
import { type Play, type PlayAction, PLAYED, type PlayRequest } from "../protocol";
import type { Server } from "../server/server";
import { messageOf } from "../text";
import type { Post, Topic } from "./topic";

/** A long run takes a while to draw, so that waits until the user pauses. */
const PAUSE_MS = 120;

/** A run that the user plays. The server keeps it, and replays it after an edit. */
export class Playing implements Topic {
  readonly name = "Play";
  readonly target;
  isShown = false;
  private version: number | undefined;
  private drawing: NodeJS.Timeout | undefined;

  constructor(
    /** Where to start, until the server has taken it. */
    private opening: PlayRequest,
    private readonly server: Server,
    private readonly post: Post,
  ) {
    this.target = { uri: opening.uri, subject: PLAYED };
  }

  async refresh(document: vscode.TextDocument): Promise<void> {
    // A verdict changes nothing here.
    if (this.isShown && this.version === document.version) return;
    try {
      const play = await this.server.play(this.opening);
      this.opening = this.target;
      this.show(play, document);
    } catch (error) {
      if (!this.isShown) throw error;
      this.post({ type: "outdate", reason: messageOf(error) });
    }
  }

  async act(action: PlayAction, document: vscode.TextDocument): Promise<void> {
    try {
      const play = await this.server.play({ ...this.target, ...action });
      this.show(play, document);
      if (play.edit && play.version === document.version) await this.server.apply(play.edit);
    } catch (error) {
      notify("error", messageOf(error));
    }
  }

  private show(play: Play, document: vscode.TextDocument): void {
    if (play.version !== document.version) return;
    this.isShown = true;
    this.version = play.version;
    this.post({ type: "play", play });
    clearTimeout(this.drawing);
    this.drawing = setTimeout(() => void this.drawRun(document), PAUSE_MS);
  }

  /** If it fails, the text has changed, and `refresh` says why. */
  private async drawRun(document: vscode.TextDocument): Promise<void> {
    try {
      const { version, trace } = await this.server.explain(this.target);
      if (trace && version === document.version) this.post({ type: "played", trace });
    } catch {
      this.version = undefined;
    }
  }
}
