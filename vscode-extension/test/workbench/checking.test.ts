import assert from "node:assert/strict";
import { test } from "node:test";
import { sample, Workbench } from "./workbench";

const files = {
  "fixed.lo": sample("conformance/lock_fixed.lo"),
  "endless.lo": sample("slow/endless.lo"),
};

test("checking", (t) =>
  Workbench.use({ files, hasServer: true, isTrusted: true }, async (workbench) => {
    const { page, server, trace } = workbench;

    await t.test("a fresh name has another colour than a variable", async () => {
      await workbench.open("fixed.lo");
      await workbench.status("passed").waitFor();
      const colourOfX = (line: string) =>
        workbench.line(line).getByText("X", { exact: true }).last().getAttribute("class");
      await workbench.eventually(async () => {
        assert.notEqual(await colourOfX("add_resource:"), await colourOfX("request:"));
      });
    });

    await t.test("the server restarts", async () => {
      await workbench.run("LO: Restart Server");
      await workbench.run("LO: Show Log");
      await page.locator(".output-view .view-line", { hasText: "Starting" }).nth(1).waitFor();
      await workbench.run("View: Toggle Panel Visibility");
      await workbench.status("passed").waitFor();
    });

    await t.test("an untitled buffer is checked", async () => {
      await workbench.run("File: New Untitled Text File");
      await page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
      await page.keyboard.insertText("init o- a | a. a | a o- top. goal init.");
      await workbench.run("Change Language Mode");
      await page.getByPlaceholder("Select Language Mode").fill("LO");
      await page.getByRole("option", { name: /^LO\b/ }).click();
      await workbench.status("failed").waitFor();
      await workbench.lens("1 step").waitFor();
      await workbench.run("View: Revert and Close Editor");
    });

    await t.test("settings take effect at once", async () => {
      server.writeSettings("Machine", { "lo.checkOn": "demand", "lo.timeout": 0.5 });
      await workbench.eventually(async () => {
        await workbench.open("fixed.lo");
        await workbench.open("endless.lo");
        await workbench.status("not checked").waitFor({ timeout: 3000 });
      });
      await workbench.run("LO: Check File");
      await workbench.lens(/unknown.*0\.5 s/).waitFor();
    });

    await t.test("a check runs longer", async () => {
      await workbench.run("LO: Run Longer");
      await workbench.lens(/unknown.*\b2 s/).waitFor();
    });

    await t.test("a check is stopped", async () => {
      server.writeSettings("Machine", { "lo.timeout": 600 });
      await workbench.status("checking").waitFor();
      await workbench.run("LO: Stop Check");
      await workbench.lens(/unknown.*stopped/).waitFor();
    });

    await t.test("a trace is marked out of date until its check ends", async () => {
      await workbench.putCursorOn("o- top.");
      await page.keyboard.press("Home");
      await page.keyboard.press("Shift+End");
      await page.keyboard.insertText("start o- top.");
      await workbench.status("failed").click();
      await trace.getByRole("heading", { name: "Start", exact: true }).waitFor();
      await workbench.putCursorOn("start o- top.");
      await workbench.run("File: Revert File");
      await workbench.status("checking").waitFor();
      await trace.getByText("Out of date").waitFor();
      await trace.locator("main[inert] .run").waitFor();
      await workbench.status("checking").click();
      await trace.locator("main:not([inert])", { hasText: "unknown" }).waitFor();
      assert.equal(await trace.locator(".run").count(), 0);
    });

    await t.test("a server that dies is started again, but not for ever", async () => {
      await workbench.open("fixed.lo");
      const first = server.languageServerId();
      process.kill(first, "SIGKILL");
      await workbench.eventually(async () => {
        assert.notEqual(server.languageServerId(), first);
        await workbench.status("passed").waitFor();
      });
      process.kill(server.languageServerId(), "SIGKILL");
      await workbench.status("server stopped").click();
      await workbench.status("passed").waitFor();
    });
  }));
