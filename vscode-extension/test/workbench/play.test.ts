import assert from "node:assert/strict";
import { test } from "node:test";
import { sample, Workbench } from "./workbench";

const files = { "lock.lo": sample("conformance/lock_flawed.lo") };

test("playing by hand", (t) =>
  Workbench.use({ files, hasServer: true, isTrusted: true }, async (workbench) => {
    const { page, trace } = workbench;
    const note = (text: string | RegExp) => trace.locator(".notes p", { hasText: text }).waitFor();
    const after = (steps: number) =>
      trace.getByRole("heading", { name: `after ${steps} step` }).waitFor();

    /** With the arrow keys and Enter alone. */
    async function take(stepsSoFar: number, ...wanted: string[]) {
      for (const [taken, text] of wanted.entries()) {
        const options = await trace.getByRole("option").allTextContents();
        const index = options.findIndex((each) => each.includes(text));
        assert.ok(index >= 0, `${text} is not among ${options.join(", ")}`);
        const keys = [...options.map(() => "ArrowUp"), ...Array<string>(index).fill("ArrowDown")];
        for (const key of [...keys, "Enter"]) await page.keyboard.press(key);
        await after(stepsSoFar + taken + 1);
      }
    }

    await t.test("the flawed lock is played into its bad state", async () => {
      await workbench.open("lock.lo");
      await workbench.lens(/^play$/).click();
      await trace.getByRole("heading", { name: "at the start" }).waitFor();
      await trace.locator(".blocked li", { hasText: "lacks wait(X) | m(X, unlocked)" }).waitFor();
      await workbench.waitForHighlight("add_process:");
      await take(0, "add_process", "add_process", "add_resource", "m(x1, unlocked)");
      await take(4, "o- wait(x1)", "o- wait(x1)", "acquire", "acquire");
      await note("mutex is broken");
      await trace.getByRole("button", { name: "Steps", exact: true }).click();
      await trace.locator(".stage .current", { hasText: "mutex" }).waitFor();
    });

    await t.test("an edit replays the run as far as it goes, and play goes on", async () => {
      await workbench.typeBefore("add_resource:", "m(X", "forall X. ");
      await note(/allows 7 of the 8 steps: acquire lacks m\(x1, unlocked\)/);
      await workbench.run("LO: Play");
      await workbench.waitForFocusInTrace();
      await take(7, "release", "acquire");
      assert.equal(await trace.locator(".notes p").count(), 0);
    });

    await t.test("undo, redo, and saving the state", async () => {
      await page.keyboard.press("u");
      await after(8);
      await page.keyboard.press("r");
      await after(9);
      await page.keyboard.press("s");
      await note("played is reached");
      await workbench.lens(/played.* reachable/).waitFor();
      await page.keyboard.press("c");
      await after(10);
    });

    await t.test("play starts from a step of a trace", async () => {
      await workbench.lens(/played.* reachable/).click();
      await trace.getByRole("heading", { name: "Start", exact: true }).waitFor();
      for (const key of ["ArrowRight", "ArrowRight", "p"]) await page.keyboard.press(key);
      await after(2);
    });
  }));
