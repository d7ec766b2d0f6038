import type { TypeName } from "../syntax/parser.ts";

export type Value = number | List | Closure;

// `seen` is the number of the last count of live values that met the object.

/**
 * An array. Its elements never change, so it is shared freely, but how they are held may. The first
 * `skipped` are in the tree `rest`. From there on, in its tail, element i is `items[start + i]`.
 * Other arrays may share those items, and add to them. A flat array is all tail.
 */
export class List {
  // Only declared: a field that starts as `undefined` is never again kept as a plain integer.
  declare seen: number;
  declare items: Value[];
  declare start: number;
  declare length: number;
  declare rest: Tree | undefined;
  declare skipped: number;

  constructor(items: Value[], start = 0, length = items.length, rest?: Tree) {
    this.seen = 0;
    this.items = items;
    this.start = start | 0;
    this.length = length | 0;
    this.rest = rest;
    this.skipped = rest === undefined ? 0 : rest.length;
  }

  /** Makes the object stand for another array. Nothing may still refer to the old one. */
  become(items: Value[], start: number, length: number, rest: Tree | undefined): void {
    this.items = items;
    this.start = start;
    this.length = length;
    this.rest = rest;
    this.skipped = rest === undefined ? 0 : rest.length;
  }

  /** As a leaf of a tree. */
  get height(): number {
    return 0;
  }
}

/** Its leaves are flat arrays. */
export type Tree = Branch | List;

export class Branch {
  declare seen: number;
  declare readonly left: Tree;
  declare readonly right: Tree;
  declare readonly length: number;
  declare readonly height: number;

  constructor(left: Tree, right: Tree) {
    this.seen = 0;
    this.left = left;
    this.right = right;
    this.length = left.length + right.length;
    this.height = 1 + Math.max(left.height, right.height);
  }
}

export class Closure {
  declare seen: number;
  declare readonly entry: number;
  /** The enclosing parameters that the code names, and no others. */
  declare readonly captured: readonly Value[];
  declare readonly scope: Scope;

  constructor(entry: number, captured: readonly Value[], scope: Scope) {
    this.seen = 0;
    this.entry = entry;
    this.captured = captured;
    this.scope = scope;
  }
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
  return typeof value === "number" ? "number" : value instanceof List ? "array" : "function";
}
