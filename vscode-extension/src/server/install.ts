/** Installs the wheel that the extension carries into a virtual environment of its own. */

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { inEnvironment, type Machine, onSearchPath } from "./machine";

const OLDEST_MINOR = 11;
const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];
const run = promisify(execFile);

export interface Progress {
  signal: AbortSignal;
  announce(stage: string): void;
  log(output: string): void;
}

/** The first Python on PATH that is new enough. */
export async function findPython(machine: Machine): Promise<string> {
  let tooOld: string | undefined;
  for (const python of PYTHONS.flatMap((name) => onSearchPath(machine, name))) {
    const minor = await minorVersion(python);
    if (minor === undefined) continue;
    if (minor >= OLDEST_MINOR) return python;
    tooOld ??= `${python} is 3.${minor}`;
  }
  const found = tooOld ?? "there is none on PATH";
  throw new Error(
    `The LO server needs Python 3.${OLDEST_MINOR} or later, and ${found}. ` +
      "Install one, then restart VS Code.",
  );
}

/** Runs the file, because a shim or a Windows app alias may have no Python behind it. */
async function minorVersion(python: string): Promise<number | undefined> {
  const output = await run(python, ["--version"], { timeout: 20_000 }).catch(() => undefined);
  const minor = /^Python 3\.(\d+)/.exec(output?.stdout ?? "")?.[1];
  return minor === undefined ? undefined : Number(minor);
}

export class PrivateEnvironment {
  private readonly wheel: string;
  private readonly folder: string;
  private readonly completionMark: string;

  constructor(
    private readonly machine: Machine,
    wheelFolder: string,
    private readonly storage: string,
  ) {
    const name = readdirSync(wheelFolder).find((each) => each.endsWith(".whl"));
    if (name === undefined) throw new Error("The extension was built without the server's wheel.");
    this.wheel = path.join(wheelFolder, name);
    // Named after the wheel, so that a new extension never runs its predecessor's server.
    const digest = createHash("sha256").update(readFileSync(this.wheel)).digest("hex");
    this.folder = path.join(storage, `server-${digest.slice(0, 8)}`);
    this.completionMark = path.join(this.folder, "complete");
  }

  get installedAt(): string | undefined {
    return existsSync(this.completionMark) ? this.folder : undefined;
  }

  async install(progress: Progress): Promise<void> {
    const python = await findPython(this.machine);
    await mkdir(this.storage, { recursive: true });

    progress.announce("making an environment");
    await this.runModule(progress, python, ["venv", "--clear", this.folder], {
      failure: `${python} could not make an environment. On Debian and Ubuntu, install python3-venv.`,
    });

    progress.announce("downloading its dependencies");
    const ownPython = inEnvironment(this.machine, this.folder, "python");
    await this.runModule(progress, ownPython, ["pip", "install", "--no-input", this.wheel], {
      failure: "pip could not install the LO server. Check that it can reach your package index.",
    });

    await writeFile(this.completionMark, "");
    await this.removeOlder();
  }

  private async runModule(
    progress: Progress,
    python: string,
    args: string[],
    { failure }: { failure: string },
  ): Promise<void> {
    const running = run(python, ["-I", "-m", ...args], { signal: progress.signal });
    for (const stream of [running.child.stdout, running.child.stderr]) {
      stream?.on("data", (output: string) => progress.log(output.trimEnd()));
    }
    await running.catch((cause: unknown) => Promise.reject(new Error(failure, { cause })));
  }

  /** Windows refuses while another window still runs one. The next install tries again. */
  private async removeOlder(): Promise<void> {
    const folders = (await readdir(this.storage)).map((name) => path.join(this.storage, name));
    const older = folders.filter((each) => each !== this.folder);
    await Promise.allSettled(older.map((each) => rm(each, { recursive: true })));
  }
}
