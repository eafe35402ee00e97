import assert from "node:assert/strict";
import { test } from "node:test";
import { stateText, without } from "../../webview/states";
import { type Column, proofTree } from "../../webview/proofTree";

const STATE = [
  { atom: "think", count: 3 },
  { atom: "m(x)", count: 1 },
];

function treeOf(parents: (number | null)[]): Column {
  return proofTree(
    parents.map((parent, index) => ({ parent, rule: "", sequent: `${index}`, step: null })),
  );
}

function shape({ inferences, branches }: Column): unknown[] {
  return [...inferences.map((each) => Number(each.sequent)), ...branches.map(shape)];
}

test("the copies that a step leaves alone are unchanged", () => {
  const consumed = STATE.map(({ atom }) => ({ atom, count: 1 }));
  assert.deepEqual(without(STATE, consumed), [{ atom: "think", count: 2 }]);
});

test("a state reads as a formula", () => {
  assert.equal(stateText(STATE), "think^3 | m(x)");
  assert.equal(stateText([]), "bot");
});

test("a proof nests where it branches", () => {
  assert.deepEqual(shape(treeOf([null, 0, 1, 2, 1, 4, 4])), [0, 1, [2, 3], [4, [5], [6]]]);
});

test("a long proof stays flat", () => {
  const tree = treeOf([null, ...Array(50_000).keys()]);
  assert.deepEqual([tree.inferences.length, tree.branches], [50_001, []]);
});
