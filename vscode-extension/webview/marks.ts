import type { State } from "../src/protocol";

export interface MarkedAtom {
  text: string;
  isChanged: boolean;
}

/** A state's atoms, with the copies that a step consumed or produced apart from the others. */
export function markChanged(state: State, changed: State): MarkedAtom[] {
  const changes = new Map(changed.map(({ atom, count }) => [atom, count]));
  return state.flatMap(({ atom, count }) => {
    const changedCount = changes.get(atom) ?? 0;
    const parts = [
      { count: count - changedCount, isChanged: false },
      { count: changedCount, isChanged: true },
    ];
    return parts
      .filter((part) => part.count > 0)
      .map((part) => ({ text: withCount(atom, part.count), isChanged: part.isChanged }));
  });
}

export function stateText(state: State): string {
  return state.map(({ atom, count }) => withCount(atom, count)).join(" | ") || "bot";
}

function withCount(atom: string, count: number): string {
  return count === 1 ? atom : `${atom}^${count}`;
}
