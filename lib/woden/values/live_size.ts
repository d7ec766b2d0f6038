import { Binding, Branch, Closure, List, type Value } from "./values.ts";

/** What an array, a closure or a binding costs beyond its contents, in values. */
export const OVERHEAD = 3;
/** Items as few as this are counted for each array that has them, which saves remembering them. */
const FEW = 32;

let counts = 0;

/**
 * How many values the roots keep alive, each shared object counted once. Slices that are a small part
 * of their items are given copies, so that the rest can go.
 */
export function liveSize(...roots: (readonly unknown[])[]): number {
  const number = ++counts;
  const pending: (List | Branch | Closure | Binding)[] = [];
  /** For shared items, how many have been copied, or Infinity once all have been counted. */
  const copied = new Map<Value[], number>();
  const visit = (thing: unknown): void => {
    const isObject = thing instanceof List || thing instanceof Closure ||
      thing instanceof Binding || thing instanceof Branch;
    if (isObject && thing.seen !== number) {
      thing.seen = number;
      pending.push(thing);
    }
  };
  const newItemsOf = (list: List): readonly Value[] => {
    const { items, skipped } = list;
    const [start, length] = [list.start + skipped, list.length - skipped];
    const total = (copied.get(items) ?? 0) + length;
    if (total === Infinity) return [];
    const isCopied = items.length > FEW ? 2 * total <= items.length : length < items.length;
    if (items.length > FEW) copied.set(items, isCopied ? total : Infinity);
    if (isCopied) [list.items, list.start] = [items.slice(start, start + length), 0 - skipped];
    return list.items;
  };

  let count = 0;
  for (const root of roots) root.forEach(visit);
  for (let next; (next = pending.pop());) {
    const contents = next instanceof List
      ? newItemsOf(next)
      : next instanceof Branch
      ? [next.left, next.right]
      : next instanceof Closure
      ? next.captured
      : [next.value];
    count += OVERHEAD + contents.length;
    for (let i = 0; i < contents.length; i++) {
      if (typeof contents[i] !== "number") visit(contents[i]);
    }
    visit(
      next instanceof List
        ? next.rest
        : next instanceof Closure
        ? next.scope
        : next instanceof Binding && next.outer,
    );
  }
  return count;
}
