import type { TypeName } from "../syntax/parser.ts";

export type Value = number | List | Closure;

// `seen` is the number of the last census that counted the object.

/** An array. It never changes once made, so it is shared freely. */
export class List {
  readonly kind = "array";
  seen = 0;
  constructor(readonly items: readonly Value[]) {}
}

export class Closure {
  readonly kind = "function";
  seen = 0;
  /** `captured` are the enclosing parameters that the code names, and no others. */
  constructor(readonly entry: number, readonly captured: readonly Value[], readonly scope: Scope) {}
}

/** The parameters that a callee can see. A name is in the chain once at most. */
export type Scope = Binding | undefined;

export class Binding {
  seen = 0;
  constructor(readonly name: number, readonly value: Value, readonly outer: Scope) {}
}

/**
 * The scope with one more binding. The one that it hides can never be seen again from here and is
 * left out, which is what lets tail calls run in constant space under dynamic scope.
 */
export function bind(scope: Scope, name: number, value: Value): Binding {
  const hidden = lookUp(scope, name);
  if (!hidden) return new Binding(name, value, scope);
  let outer = hidden.outer;
  for (let kept = scope!; kept !== hidden; kept = kept.outer!) {
    outer = new Binding(kept.name, kept.value, outer);
  }
  return new Binding(name, value, outer);
}

export function lookUp(scope: Scope, name: number): Binding | undefined {
  while (scope !== undefined && scope.name !== name) scope = scope.outer;
  return scope;
}

export function typeOf(value: Value): TypeName {
  return typeof value === "number" ? "number" : value.kind;
}

/** Deep on arrays and by identity on functions. `spend` is told how much was compared. */
export function areEqual(a: Value, b: Value, spend: (work: number) => void): boolean {
  if (!(a instanceof List && b instanceof List)) return a === b;
  // Shared parts can make a value exponentially large, so a pair is compared only once.
  const partners = new Map<List, List>();
  for (const pending = [a, b]; pending.length > 0;) {
    const right = pending.pop()!.items;
    const left = pending.pop()!.items;
    if (left.length !== right.length) return false;
    spend(left.length);
    for (let i = 0; i < left.length; i++) {
      const [x, y] = [left[i], right[i]];
      if (!(x instanceof List && y instanceof List)) {
        if (x !== y) return false;
      } else if (partners.get(x) !== y) {
        if (partners.size < 2 ** 22) partners.set(x, y);
        pending.push(x, y);
      }
    }
  }
  return true;
}
