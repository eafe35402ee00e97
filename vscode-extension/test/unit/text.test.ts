import assert from "node:assert/strict";
import { test } from "node:test";
import { splitAtCode, withoutLinks } from "../../src/text";

test("a name cannot become a link in a notification", () => {
  assert.equal(withoutLinks("'[fix](command:quit)'"), "'[fix]\u200b(command:quit)'");
});

test("code is told from words, even when it holds backticks", () => {
  assert.deepEqual(splitAtCode("`a` + `b` ≤ 1"), ["", "a", " + ", "b", " ≤ 1"]);
  assert.deepEqual(splitAtCode("goal ``'`x`'`` holds"), ["goal ", "'`x`'", " holds"]);
  assert.deepEqual(splitAtCode("a lone ` stays"), ["a lone ` stays"]);
});
