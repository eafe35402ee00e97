import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { findPython, PrivateEnvironment } from "../../src/server/install";
import { thisMachine } from "../../src/server/machine";

const withShell = { skip: thisMachine.isWindows };

/** A machine whose PATH is one folder with these shell scripts. */
function machineWith(t: TestContext, scripts: Record<string, string>) {
  const folder = mkdtempSync(path.join(tmpdir(), "lo python "));
  t.after(() => rmSync(folder, { recursive: true }));
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(path.join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  return { ...thisMachine, searchPath: folder };
}

test("an old or broken Python is passed over", withShell, async (t) => {
  const machine = machineWith(t, {
    python3: "echo Python 3.9.6",
    python: "exit 1",
    "python3.12": "echo Python 3.12.1",
  });
  assert.equal(path.basename(await findPython(machine)), "python3.12");
});

test("the error says which Python is missing", withShell, async (t) => {
  await assert.rejects(findPython(machineWith(t, {})), /3\.11 or later, and there is none on PATH/);
  const old = machineWith(t, { python3: "echo Python 3.9.6" });
  await assert.rejects(findPython(old), /3\.11 or later, and .*python3 is 3\.9\./);
});

test("a failed install says what to do, and does not count as installed", withShell, async (t) => {
  const python3 = '[ "$1" = --version ] && echo Python 3.11.2 || { echo no ensurepip; exit 1; }';
  const machine = machineWith(t, { python3, "server.whl": "" });
  const folder = machine.searchPath;
  const environment = new PrivateEnvironment(machine, folder, path.join(folder, "storage"));
  const lines: string[] = [];
  const log = (line: string) => lines.push(line);
  const progress = { signal: new AbortController().signal, announce: log, log };
  await assert.rejects(environment.install(progress), /install python3-venv/);
  assert.deepEqual(lines, ["making an environment", "no ensurepip"]);
  assert.equal(environment.installedAt, undefined);
});
