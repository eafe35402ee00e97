import type { Sequent } from "../src/protocol";

/** Inferences that stand one on another, from the bottom up, and the branches above the last. */
export interface Column {
  inferences: Sequent[];
  branches: Column[];
}

/** Nests only where the proof branches, so that a long run makes no deep tree. */
export function proofTree(sequents: Sequent[]): Column {
  const premises = new Map<number | null, number>();
  for (const { parent } of sequents) premises.set(parent, (premises.get(parent) ?? 0) + 1);
  const root: Column = { inferences: [], branches: [] };
  const columns = new Map<number | null, Column>();
  sequents.forEach((sequent, index) => {
    const below = columns.get(sequent.parent) ?? root;
    const column = premises.get(sequent.parent) === 1 ? below : { inferences: [], branches: [] };
    if (column !== below) below.branches.push(column);
    column.inferences.push(sequent);
    columns.set(index, column);
  });
  return root;
}
