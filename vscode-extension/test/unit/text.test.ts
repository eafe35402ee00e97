import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutIcons, withoutLinks } from "../../src/text";

test("a name cannot become a link in a notification", () => {
  assert.equal(withoutLinks("'[fix](command:quit)'"), "'[fix]\u200b(command:quit)'");
});

test("a name cannot become an icon in a lens", () => {
  assert.equal(withoutIcons("'$(pass) $(sync~spin) $( )'"), "'\\$(pass) \\$(sync~spin) $( )'");
});
