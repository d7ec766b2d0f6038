import { OverloadChoice } from "./overload_choice.ts";
import { Binding, Closure, List } from "./values.ts";

/** What an array, a closure or a binding costs beyond its contents, in values. */
export const OVERHEAD = 3;
export const TRIAL_SIZE = 8;

let censuses = 0;

/** How many values the roots keep alive, each shared object counted once. */
export function liveSize(...roots: (readonly unknown[])[]): number {
  const number = ++censuses;
  const pending: (List | Closure | Binding)[] = [];
  let count = 0;
  const visit = (thing: unknown): void => {
    if (thing instanceof OverloadChoice) count += TRIAL_SIZE;
    const isObject = thing instanceof List || thing instanceof Closure || thing instanceof Binding;
    if (isObject && thing.seen !== number) {
      thing.seen = number;
      pending.push(thing);
    }
  };
  for (const root of roots) root.forEach(visit);
  for (let next; (next = pending.pop());) {
    const contents = next instanceof List
      ? next.items
      : next instanceof Closure
      ? next.captured
      : [next.value];
    count += OVERHEAD + contents.length;
    contents.forEach(visit);
    if (!(next instanceof List)) visit(next instanceof Closure ? next.scope : next.outer);
  }
  return count;
}
