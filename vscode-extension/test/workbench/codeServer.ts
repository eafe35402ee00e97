/** A real VS Code server, with a new profile that holds only the packaged extension. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";

export const REPOSITORY = path.resolve(__dirname, "../../..");
const EXTENSION = path.join(REPOSITORY, "vscode-extension");

const QUIET_WORKBENCH = {
  "chat.disableAIFeatures": true,
  "editor.autoClosingBrackets": "never",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export class CodeServer {
  readonly home = mkdtempSync(path.join(tmpdir(), "lo-workbench-"));
  private readonly data = path.join(this.home, "data");
  private child: ChildProcess | undefined;

  /** Returns the server's address. */
  async start(options: string[]): Promise<string> {
    const cache = execFileSync(path.join(EXTENSION, "scripts/install-workbench.sh"), {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    }).trim();
    const node = path.join(cache, "runtime/node_modules/node/bin/node");
    const common = [
      path.join(cache, "server/node_modules/code-server/out/node/entry.js"),
      `--config=${path.join(this.home, "config.yaml")}`,
      `--user-data-dir=${this.data}`,
      `--extensions-dir=${path.join(this.home, "extensions")}`,
    ];
    const env = {
      ...process.env,
      HOME: this.home,
      PATH: pathWithoutServer(),
      EXTENSIONS_GALLERY: "{}",
    };
    this.writeSettings("User", QUIET_WORKBENCH);
    this.writeSettings("Machine", {});
    execFileSync(node, [...common, "--install-extension", path.join(EXTENSION, "lo-lsp.vsix")], {
      env,
    });

    const local = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy"];
    const offline = ["--disable-telemetry", "--disable-update-check"];
    // In a process group of its own, so that one signal ends all that it starts.
    const child = spawn(node, [...common, ...local, ...offline, ...options], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    this.child = child;
    process.on("exit", () => this.kill());
    for await (const line of createInterface(child.stdout)) {
      const address = /listening on http:\/\/([\d.:]+)/.exec(line)?.[1];
      if (address === undefined) continue;
      setImmediate(() => child.stdout.resume());
      return address;
    }
    throw new Error("code-server exited before it listened.");
  }

  writeSettings(scope: "User" | "Machine", settings: object): void {
    mkdirSync(path.join(this.data, scope), { recursive: true });
    writeFileSync(path.join(this.data, scope, "settings.json"), JSON.stringify(settings));
  }

  /** The one language server in this code-server's process group. */
  languageServerId(): number {
    const listing = ["-g", String(this.child?.pid), "-f", "lo-lsp serve"];
    const ids = execFileSync("pgrep", listing, { encoding: "utf8" }).trim().split("\n");
    assert.equal(ids.length, 1);
    return Number(ids[0]);
  }

  async stop(): Promise<void> {
    const { child } = this;
    const exit = child?.exitCode === null && once(child, "exit");
    this.kill();
    await exit;
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  private kill(): void {
    if (this.child?.pid && this.child.exitCode === null) process.kill(-this.child.pid, "SIGKILL");
    this.child = undefined;
  }
}

/** Each test says where its server is, so none may be found by accident. */
function pathWithoutServer(): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.filter((each) => !existsSync(path.join(each, "lo-lsp"))).join(path.delimiter);
}

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
