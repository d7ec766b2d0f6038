import { elementAt, SHORT } from "./lists.ts";
import * as values from "./values.ts";
import type { Value } from "./values.ts";

// Copied, because `instanceof` is quick only on a module's own constant.
const { List } = values;
type List = values.List;

/** Whether it is a few numbers, so that comparing anything with it is little work. */
export function isShortText(value: Value): boolean {
  if (!(value instanceof List) || value.length > SHORT) return false;
  for (let i = 0; i < value.length; i++) if (typeof elementAt(value, i) !== "number") return false;
  return true;
}

/** Deep on arrays and by identity on functions. `spend` is told how much was compared. */
export function areEqual(a: Value, b: Value, spend: (work: number) => void): boolean {
  if (!(a instanceof List && b instanceof List)) return a === b;
  // Shared parts can make a value exponentially large, so a pair is compared only once.
  let partners: Map<List, List> | undefined;
  let pending: List[] | undefined;
  for (
    let left: List | undefined = a, right = b;
    left;
    right = pending?.pop()!, left = pending?.pop()
  ) {
    if (left.length !== right.length) return false;
    spend(left.length);
    for (let i = 0; i < left.length; i++) {
      const x = elementAt(left, i);
      const y = elementAt(right, i);
      if (!(x instanceof List && y instanceof List)) {
        if (x !== y) return false;
      } else if ((partners ??= new Map()).get(x) !== y) {
        if (partners.size < 2 ** 22) partners.set(x, y);
        (pending ??= []).push(x, y);
      }
    }
  }
  return true;
}
