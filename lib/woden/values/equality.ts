import { elementAt } from "./lists.ts";
import { List, type Value } from "./values.ts";

/** Deep on arrays and by identity on functions. `spend` is told how much was compared. */
export function areEqual(a: Value, b: Value, spend: (work: number) => void): boolean {
  if (!(a instanceof List && b instanceof List)) return a === b;
  // Shared parts can make a value exponentially large, so a pair is compared only once.
  let partners: Map<List, List> | undefined;
  for (const pending = [a, b]; pending.length > 0;) {
    const right = pending.pop()!;
    const left = pending.pop()!;
    if (left.length !== right.length) return false;
    spend(left.length);
    for (let i = 0; i < left.length; i++) {
      const x = elementAt(left, i);
      const y = elementAt(right, i);
      if (!(x instanceof List && y instanceof List)) {
        if (x !== y) return false;
      } else if ((partners ??= new Map()).get(x) !== y) {
        if (partners.size < 2 ** 22) partners.set(x, y);
        pending.push(x, y);
      }
    }
  }
  return true;
}
