import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { sample, Workbench } from "./workbench";

const files = { "lock.lo": sample("conformance/lock_flawed.lo") };

test("the flawed lock is explained, repaired and strengthened", (t) =>
  Workbench.use({ files, hasServer: true, isTrusted: true }, async (workbench) => {
    const { page, trace } = workbench;
    const heading = (name: string | RegExp) => trace.getByRole("heading", { name });

    await t.test("the error, the lens and the status item show", async () => {
      await workbench.open("lock.lo");
      await page.locator(".squiggly-error").first().waitFor();
      await workbench.lens(/goal .?init.? provable.*8 steps/).waitFor();
      await workbench.status("failed").waitFor();
    });

    await t.test(
      "the hover on the broken property gives the steps, once and in sight",
      async () => {
        const hover = await workbench.hover("mutex:", "start:");
        assert.equal(hover.match(/\bacquire\b/g)?.length, 2);
        const [box, steps] = await Promise.all([
          page.locator(".monaco-hover:visible").boundingBox(),
          page.locator(".monaco-hover:visible").getByText("acquire").first().boundingBox(),
        ]);
        assert.ok(box && steps && steps.y + steps.height <= box.y + box.height);
        await page.keyboard.press("Escape");
      },
    );

    await t.test("the trace view steps by keyboard, and marks the clause that fires", async () => {
      await workbench.lens(/goal .?init.? provable/).click();
      await heading(/^Start$/).click();
      for (let step = 1; step <= 8; step++) {
        await page.keyboard.press("ArrowRight");
        await heading(`Step ${step} of 8`).waitFor();
      }
      await heading("Step 8 of 8: acquire").waitFor();
      assert.match(await workbench.textOf(".atom.consumed"), /wait\(\w+\)/);
      assert.match(await workbench.textOf(".atom.produced"), /use\(\w+\)/);
      await workbench.waitForHighlight("acquire:");

      await page.keyboard.press("End");
      await workbench.waitForHighlight("mutex:");
      await page.keyboard.press("ArrowLeft");
      await heading("Step 8 of 8").waitFor();
    });

    await t.test("the view keeps its step when lines are inserted above", async () => {
      await workbench.putCursorOn("% Test-and-lock");
      await page.keyboard.press("Home");
      await page.keyboard.type("\n\n");
      await workbench.waitForHighlight("acquire:");
      await heading("Step 8 of 8").waitFor();
    });

    await t.test("a syntax error takes the trace away, and an undo brings it back", async () => {
      await page.keyboard.type(")");
      await workbench.status("syntax error").waitFor();
      await trace.locator(".run").waitFor({ state: "detached" });
      await page.locator(Workbench.HIGHLIGHT).waitFor({ state: "detached" });
      await page.keyboard.press("Control+z");
      await workbench.status("failed").waitFor();
      await heading("Step 8 of 8").waitFor();
    });

    await t.test("the trace is exported", async () => {
      await workbench.run("LO: Export Trace…");
      await page.getByRole("option", { name: /^SVG/ }).click();
      await page.getByRole("button", { name: "OK", exact: true }).click();
      await workbench.notification("Saved the trace as lock-trace.svg").waitFor();
      assert.match(readFileSync(path.join(workbench.folder, "lock-trace.svg"), "utf8"), /<svg /);
    });

    await t.test("the repair changes the verdict, and the view follows", async () => {
      await workbench.applyFix("mutex:", /forall X\./);
      await workbench.lens(/goal .?init.? not provable/).waitFor();
      await workbench.status("passed").waitFor();
      await page.locator(".squiggly-error").waitFor({ state: "detached" });
      await trace.getByRole("rowheader", { name: "7", exact: true }).waitFor();
      assert.ok((await trace.locator("tbody tr").count()) >= 12);
    });

    await t.test("an invariant is added, and shrinks the fixpoint", async () => {
      await workbench.applyFix("goal init", /Add invariant/);
      await workbench.line(/^invariant/).waitFor();
      await workbench.lens(/holds/).waitFor();
      await trace.getByRole("rowheader", { name: "7", exact: true }).waitFor({ state: "detached" });
      await trace.getByRole("rowheader", { name: "1", exact: true }).waitFor();
      assert.ok((await trace.locator("tbody tr").count()) < 12);
      await workbench.status("passed").waitFor();
    });
  }));
