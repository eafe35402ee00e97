import assert from "node:assert/strict";
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { ENVIRONMENT, sample, Workbench } from "./workbench";

const files = { "lock.lo": sample("conformance/lock_flawed.lo") };
const program = path.join(ENVIRONMENT, "bin/lo-lsp");
const namingServer = {
  ...files,
  ".vscode/settings.json": JSON.stringify({ "lo.serverPath": program }),
};

test("with no server anywhere, the extension installs its own", () =>
  Workbench.use({ files, hasServer: false, isTrusted: true }, async (workbench) => {
    await workbench.open("lock.lo");
    await workbench.status("no server").waitFor();
    await workbench.notification("was not found").getByRole("button", { name: "Install" }).click();
    await workbench.status("failed").waitFor({ timeout: 600_000 });
    const storage = path.join(workbench.server.home, "data/User/globalStorage/lo-lsp.lo-lsp");
    assert.match(readdirSync(storage).join(), /^server-\w+$/);
  }));

test("in an untrusted folder, only the user's own setting names the server", (t) =>
  Workbench.use({ files: namingServer, hasServer: true, isTrusted: false }, async (workbench) => {
    const tools = path.join(workbench.server.home, "my tools");
    mkdirSync(tools);
    symlinkSync(program, path.join(tools, "lo-lsp"));
    writeFileSync(path.join(tools, "broken"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
    const setPath = (setting: string) =>
      workbench.server.writeSettings("Machine", { "lo.serverPath": setting });

    await t.test("the workspace's environment and setting are not used", async () => {
      await workbench.open("lock.lo");
      await workbench.notification("because it is not trusted").waitFor();
      await workbench.status("no server").waitFor();
    });

    await t.test("a wrong path is reported", async () => {
      setPath("~/nowhere");
      await workbench.notification('"~/nowhere", but no program is there').waitFor();
    });

    await t.test("a server that exits is reported", async () => {
      setPath("~/my tools/broken");
      await workbench.notification("broken, did not start").waitFor();
      await workbench.status("server stopped").waitFor();
    });

    await t.test("a path with a tilde and a space works", async () => {
      setPath("~/my tools/lo-lsp");
      await workbench.status("failed").waitFor();
    });
  }));
