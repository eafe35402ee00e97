import type { State } from "../src/protocol";

/** What is left of a state when these atoms are taken out. */
export function without(state: State, taken: State): State {
  const counts = new Map<string, number>();
  for (const { atom, count } of taken) counts.set(atom, count + (counts.get(atom) ?? 0));
  return state
    .map(({ atom, count }) => ({ atom, count: count - (counts.get(atom) ?? 0) }))
    .filter(({ count }) => count > 0);
}

export function atomTexts(state: State): string[] {
  return state.map(({ atom, count }) => (count === 1 ? atom : `${atom}^${count}`));
}

export function stateText(state: State): string {
  return atomTexts(state).join(" | ") || "bot";
}
