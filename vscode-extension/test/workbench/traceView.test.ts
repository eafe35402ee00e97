import assert from "node:assert/strict";
import { test } from "node:test";
import { sample, Workbench } from "./workbench";

const MARKUP = "'<img src=x onerror=alert(1)></text><script>1</script>'";
const MARKDOWN = "'[run](command:lo.showLog) `**b**` $(bug)'";

const files = {
  "attack.lo": sample("protocols/conditions/nspk_agreement.lo"),
  "german.lo": sample("protocols/conditions/german_flawed.lo"),
  "long.lo": sample("specs/pipeline_20_leak.lo"),
  "branches.lo": sample("conformance/proof_with_branches.lo"),
  "names.lo": [
    `${MARKDOWN}: init o- ${MARKUP}(${MARKDOWN}).`,
    `${MARKUP}: ${MARKUP}(X) o- top.`,
    `goal init | ${MARKDOWN}.`,
  ].join("\n"),
};

const THEMES = [
  ["Default Light Modern", "vscode-light"],
  ["Default Dark Modern", "vscode-dark"],
];

type Box = Record<"x" | "y" | "width" | "height", number>;

function meet(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

test("the trace view", (t) =>
  Workbench.use({ files, hasServer: true, isTrusted: true }, async (workbench) => {
    const { page, trace } = workbench;
    const view = (name: string) => trace.getByRole("button", { name, exact: true }).click();
    async function showTrace(file: string, state: string) {
      await workbench.open(file);
      await workbench.status(state).click();
      await trace.getByRole("heading", { name: "Start", exact: true }).waitFor();
    }

    async function boxes(selector: string): Promise<Box[]> {
      const found = await trace.locator(selector).all();
      return (await Promise.all(found.map((each) => each.boundingBox()))).filter((box) => !!box);
    }

    await t.test("opens a run with parties as a chart, clear in both themes", async () => {
      await showTrace("attack.lo", "failed");
      for (const [theme, kind] of THEMES) {
        workbench.server.writeSettings("Machine", { "workbench.colorTheme": theme });
        await trace.locator(`body.${kind} .chart`).waitFor();
        const labels = await boxes(".message text");
        const others = await boxes(".lifeline, .message polygon, .step rect");
        assert.equal(labels.length, 6);
        for (const label of labels) {
          assert.deepEqual(
            [...labels, ...others].filter((each) => meet(label, each)),
            [label],
          );
        }
      }
      await trace.locator(".step.environment").last().click();
      await trace.getByRole("heading", { name: /adec/ }).waitFor();
      await page.keyboard.press("ArrowRight");
      await trace.locator(".step.environment.current").waitFor();
    });

    await t.test("keeps the titles of the lanes in view", async () => {
      await showTrace("german.lo", "failed");
      await page.keyboard.press("End");
      await trace.locator(".ending.current").waitFor();
      const [[stage], [lane], [first]] = [
        await boxes(".stage"),
        await boxes(".lane"),
        await boxes(".step"),
      ];
      assert.ok(stage && lane && first && meet(stage, lane) && !meet(stage, first));
    });

    await t.test("scrolls a long picture to the current step", async () => {
      await showTrace("long.lo", "failed");
      await view("Tokens");
      await page.keyboard.press("End");
      await page.keyboard.press("ArrowLeft");
      await trace.getByRole("heading", { name: "Step 44 of 44" }).waitFor();
      const current = await trace.locator('.step.current[data-step="43"]').boundingBox();
      const stage = await trace.locator(".stage").boundingBox();
      assert.ok(current && stage && stage.y < current.y && current.y < stage.y + stage.height);
    });

    await t.test("follows a token from its maker to its user", async () => {
      const token = trace.locator('.token[data-from="43"][data-to="44"] circle').first();
      await token.hover({ force: true });
      await trace.locator('.step.followed[data-step="43"]').waitFor();
      await trace.locator('.step.followed[data-step="44"]').waitFor();
      await token.click({ force: true });
      await trace.locator('.step.current[data-step="44"]').waitFor();
    });

    await t.test("draws the branches of & side by side", async () => {
      await showTrace("branches.lo", "passed");
      await view("Proof");
      const columns = await trace.locator(".fork + .branches > .column").all();
      const [left, right] = await Promise.all(columns.map((each) => each.boundingBox()));
      assert.ok(left && right && left.x + left.width <= right.x);
    });

    await t.test("shows names that look like markup as text", async () => {
      await showTrace("names.lo", "failed");
      await page.keyboard.press("ArrowRight");
      for (const name of ["Steps", "Tokens", "Proof"]) {
        await view(name);
        assert.match(await workbench.textOf(".stage"), /'<img src=x onerror/);
        assert.equal(await trace.locator("main :is(img, script, a, strong)").count(), 0);
      }
      assert.ok((await workbench.textOf("h1")).includes(MARKDOWN));
      await workbench.lens(/\(bug\).*provable/).waitFor();
      assert.ok((await workbench.hover("goal", "onerror")).includes("[run](command:lo.showLog)"));
      assert.equal(await page.locator('.monaco-hover :is(img, [data-href*="showLog"])').count(), 0);
    });
  }));
