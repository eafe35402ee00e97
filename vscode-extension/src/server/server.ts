/** The server's life, and what it last said of each file. */

import * as vscode from "vscode";
import { ExecuteCommandRequest, type WorkspaceEdit } from "vscode-languageclient/node";
import { type Action, notify, SHOW_LOG } from "../notify";
import type {
  Explanation,
  ExportFormat,
  Play,
  PlayRequest,
  ServerCommand,
  Status,
  Target,
} from "../protocol";
import { messageOf } from "../text";
import { Client } from "./client";
import type { Setup } from "./setup";

export type Phase = "starting" | "running" | "missing" | "stopped";

const RESTART: Action = { title: "Restart", command: "lo.restartServer" };
/** A server that dies again this soon would only keep dying, so it is left stopped. */
const CRASH_LOOP_MS = 60_000;

export class Server {
  phase: Phase = "starting";
  private client: Client | undefined;
  private lastCrash = 0;
  private lastRestart = Promise.resolve();
  private readonly statuses = new Map<string, Status>();
  private readonly changes = new vscode.EventEmitter<string | undefined>();

  /** Gives the URI of a file whose status changed, or nothing when the phase did. */
  readonly onDidChange = this.changes.event;

  constructor(
    private readonly setup: Setup,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Looks for the server afresh. Restarts take turns, so that no process is left behind. */
  restart(): Promise<void> {
    // A program that never answers would hold the turn for ever.
    if (this.phase === "starting") void this.stop();
    this.lastRestart = this.lastRestart.then(() => this.stop()).then(() => this.start());
    return this.lastRestart;
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    if (client?.isRunning())
      await client.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
    else client?.serverProcess?.kill();
  }

  async sendSettings(): Promise<void> {
    await this.lastRestart;
    if (this.phase === "running") await this.client?.sendSettings();
  }

  statusOf(uri: string): Status | undefined {
    return this.statuses.get(uri);
  }

  forget(uri: string): void {
    this.statuses.delete(uri);
  }

  async run(command: ServerCommand, target: Target): Promise<void> {
    await this.running().sendRequest(ExecuteCommandRequest.type, { command, arguments: [target] });
  }

  explain(target: Target): Promise<Explanation> {
    return this.running().sendRequest("lo/trace", target);
  }

  export(target: Target, format: ExportFormat): Promise<{ text: string }> {
    return this.running().sendRequest("lo/export", { ...target, format });
  }

  play(request: PlayRequest): Promise<Play> {
    return this.running().sendRequest("lo/play", request);
  }

  async apply(edit: WorkspaceEdit): Promise<void> {
    await vscode.workspace.applyEdit(
      await this.running().protocol2CodeConverter.asWorkspaceEdit(edit),
    );
  }

  private running(): Client {
    if (this.client && this.phase === "running") return this.client;
    throw new Error(
      this.phase === "starting"
        ? "The LO server is still starting."
        : 'The LO server is not running. Run "LO: Restart Server".',
    );
  }

  private async start(): Promise<void> {
    const launch = this.setup.find();
    if (launch === undefined) {
      this.enter("missing");
      this.setup.explainMissing();
      return;
    }
    this.enter("starting");
    this.log.info("Starting", launch.command, ...launch.args);
    const client: Client = new Client(launch, this.log, () => {
      if (client === this.client && this.phase === "running") this.recover();
    });
    client.onNotification("lo/status", (status: Status) => {
      if (client !== this.client) return;
      const uri = vscode.Uri.parse(status.uri).toString();
      this.statuses.set(uri, status);
      this.changes.fire(uri);
      client.refreshLensesSoon();
    });
    this.client = client;
    try {
      await client.start();
      if (client === this.client) this.enter("running");
      else await client.dispose();
    } catch {
      if (client === this.client) this.giveUp(`The LO server, ${launch.command}, did not start.`);
    }
  }

  private recover(): void {
    const isLooping = Date.now() - this.lastCrash < CRASH_LOOP_MS;
    this.lastCrash = Date.now();
    if (isLooping) this.giveUp("The LO server stopped twice within a minute.");
    else void this.restart();
  }

  private giveUp(reason: string): void {
    this.enter("stopped");
    notify("error", `${reason} The log may say why.`, SHOW_LOG, RESTART);
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    if (phase !== "running") this.statuses.clear();
    this.changes.fire(undefined);
  }
}
