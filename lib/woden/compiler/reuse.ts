// A loop that walks or builds an array would make a new `List` in each round, and that costs more than all
// else that it does. So where a round replaces a list that the round before made, and that nothing else
// refers to, it overwrites that object. A place's variable holds the count of instructions at which the
// place last had such a list. It is local to a routine, and so no list is overwritten once another could have it.
import { List } from "../values/values.ts";
import type { Expression, Place } from "./virtual_stack.ts";

const VARIABLE = /\bowned_\w+/g;

/** The declarations that a routine's code needs. */
export function reuseVariables(source: string): string {
  return Array.from(new Set(source.match(VARIABLE)), (name) => `let ${name} = -1;`).join(" ");
}

export function plainStore({ code, before, after }: Place): string | undefined {
  return before === after ? undefined : `${code} = ${after.code}`;
}

/** For a path of `length` instructions that leads back to its start. `references` counts those at its end. */
export function reusingStore(
  place: Place,
  references: (item: Expression) => number,
  length: number,
): string | undefined {
  const { code, name, before, after } = place;
  if (!name || !(before?.value instanceof List) || references(after) > 1) return plainStore(place);
  const [isOwned, keepOwned] = [`owned_${name} === done`, `owned_${name} = done + ${length}`];
  if (before === after) return `if (${isOwned}) ${keepOwned}`;
  if (!after.isNewList || references(before) > 0) return plainStore(place);

  // Only the fields of the new list are used, so the host need not make it.
  const fields = ["items", "start", "length", "rest"].map((field) => `${after.code}.${field}`);
  return `if (${isOwned}) ${before.code}.become(${fields}); else ${code} = new List(${fields}); ${keepOwned}`;
}
