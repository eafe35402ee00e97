import assert from "node:assert/strict";
import { test } from "node:test";
import { sample, Workbench } from "./workbench";

const files = {
  "bakery.lo": sample("protocols/conditions/bakery_flawed.lo"),
  "nspk.lo": sample("protocols/terms/nspk.lo"),
};

test("real protocols are mended as they are typed", (t) =>
  Workbench.use({ files, hasServer: true, isTrusted: true }, async (workbench) => {
    const { page, trace } = workbench;
    async function stepsOf(file: string): Promise<string> {
      await workbench.open(file);
      await workbench.lens(/goal .?init.? provable/).click();
      await trace.getByRole("button", { name: "Steps", exact: true }).click();
      return workbench.textOf(".stage");
    }

    await t.test("the bakery must wait for those who are choosing", async () => {
      assert.match(await stepsOf("bakery.lo"), /enter[^]*enter[^]*mutex/);
      await workbench.typeBefore("when no (waiting", "no (waiting", "no choosing(_), ");
      await workbench.lens(/goal .?init.? not provable/).waitFor();
      await workbench.status("passed").waitFor();
      await page.keyboard.press("Control+s");
    });

    await t.test("Lowe's attack goes when the responder names itself", async () => {
      assert.match(await stepsOf("nspk.lo"), /a1[^]*adec[^]*b1[^]*a2[^]*adec[^]*secrecy/);
      for (const line of ["o- forall Nb.", "a2:"]) {
        await workbench.typeBefore(line, "Nb)))", "pair(");
        await workbench.typeBefore(line, ")))", ", B)");
      }
      await workbench.lens(/goal .?init.? not provable/).waitFor();
      await workbench.status("passed").waitFor();
    });
  }));
