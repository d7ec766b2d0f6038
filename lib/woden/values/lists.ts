// An array is a tail, and before that a tree of chunks. The tree's root alone need not be balanced, so
// that the first chunk can hang straight from it. Work at either end then touches just one short chunk,
// and work elsewhere takes logarithmic time.
import { OVERHEAD } from "./live_size.ts";
import { leafAt, leavesBetween, linked } from "./trees.ts";
import * as values from "./values.ts";
import type { Tree, Value } from "./values.ts";

// Copied, because `instanceof` is quick only on a module's own constant.
const { Branch, List } = values;
type List = values.List;
/** A tree whose first chunk hangs straight from its root. */
type ChunkAtRoot = values.Branch & { left: List };

/** What arrays need of the machine. */
export interface Memory {
  readonly maxSize: number;
  /** Announces this many new values, before they are made. Throws if there is no room for them. */
  allocate(count: number): void;
  /** How many elements have been looked up in trees since one was last made flat. */
  treeLookUps: number;
}

/** Copying up to this many elements is as quick as anything else. */
export const SHORT = 32;
/** Compiled code joins or unpacks up to this many by itself, without asking for room. */
export const TINY = 8;
/** A short slice of more items than this is copied, so that it does not keep them all alive. */
export const MANY = 8 * SHORT;
/** Making a tree flat costs about as much for this many elements as one look-up in it. */
const ELEMENTS_FOR_A_LOOK_UP = 4;

export function elementAt(list: List, index: number): Value {
  if (index >= list.skipped) return list.items[list.start + index];
  const [leaf, first] = leafAt(list.rest!, index);
  return leaf.items[leaf.start + index - first];
}

/** The same, but an array that is mostly read is made flat, once earlier look-ups have paid for that. */
export function lookUpIn(memory: Memory, list: List, index: number): Value {
  if (++memory.treeLookUps * ELEMENTS_FOR_A_LOOK_UP >= list.length) {
    memory.treeLookUps = 0;
    flatten(memory, list);
  }
  return elementAt(list, index);
}

/** A new array of the elements. */
export function elementsOf(list: List): Value[] {
  const { items, start, length, rest } = list;
  if (!rest) return items.slice(start, start + length);
  const elements = new Array<Value>(length);
  copyTo(elements, 0, list);
  return elements;
}

export function flatten(memory: Memory, list: List): void {
  if (!list.rest) return;
  memory.allocate(list.length);
  [list.items, list.start, list.rest, list.skipped] = [elementsOf(list), 0, undefined, 0];
}

/** The first `count` elements, or the last if it is negative. */
export function take(list: List, count: number): List {
  const index = indexFor(list, count);
  return count < 0 ? slice(list, index, list.length) : slice(list, 0, index);
}

export function drop(list: List, count: number): List {
  const index = indexFor(list, count);
  return count < 0 ? slice(list, 0, index) : slice(list, index, list.length);
}

/** Whether a number can follow an array's elements where they lie: that place is free, or has it. */
export function canExtend(x: Value, y: Value): boolean {
  if (typeof y !== "number" || !(x instanceof List)) return false;
  return Object.is(x.items[x.start + x.length] ?? y, y);
}

/** `join`, where `canExtend`. No array changes by it, and doing it twice is as good as once. */
export function extended({ items, start, length, rest }: List, number: number): List {
  items[start + length] = number;
  return new List(items, start, length + 1, rest);
}

export function areTiny(x: Value, y: Value): boolean {
  return (x instanceof List ? x.length : 1) + (y instanceof List ? y.length : 1) <= TINY;
}

/** `join`, where `areTiny`. */
export function joinedTiny(x: Value, y: Value): List {
  const middle = x instanceof List ? x.length : 1;
  const items = new Array<Value>(middle + (y instanceof List ? y.length : 1));
  if (x instanceof List) copyTo(items, 0, x);
  else items[0] = x;
  if (y instanceof List) copyTo(items, middle, y);
  else items[middle] = y;
  return new List(items);
}

/** Whether one value can go before an array with no work on its tree: the first chunk has room. */
export function canPrepend(x: Value, y: Value): boolean {
  return !(x instanceof List) && y instanceof List && hasChunkAtRoot(y.rest) &&
    y.rest.left.length < SHORT;
}

/** `join`, where `canPrepend`. */
export function prepended(x: Value, list: List): List {
  const { left: { items, start, length }, right } = list.rest as ChunkAtRoot;
  const chunk = new Array<Value>(1 + length);
  chunk[0] = x;
  for (let i = 0; i < length; i++) chunk[1 + i] = items[start + i];
  return new List(list.items, list.start - 1, list.length + 1, new Branch(new List(chunk), right));
}

export function join(memory: Memory, x: Value, y: Value): List {
  const left = x instanceof List ? x : new List([x]);
  const right = y instanceof List ? y : new List([y]);
  const length = left.length + right.length;
  const tail = left.length - left.skipped;
  const isCopied = right.length <= (endsItsItems(left) ? Math.max(tail, SHORT) : SHORT - tail);
  // Shared chunks take no room, but the array must fit when it is made flat.
  if (length > memory.maxSize) memory.allocate(length);
  memory.allocate(
    isCopied ? right.length : OVERHEAD * (2 + (left.rest?.height ?? 0) + (right.rest?.height ?? 0)),
  );
  if (left.length === 0 || right.length === 0) return left.length === 0 ? right : left;
  if (!isCopied) return withRest(right, joinedTrees(left, right.rest));
  // Asked again, since a count of live values may have moved the elements.
  if (left === x && endsItsItems(left)) {
    copyTo(left.items, left.items.length, right);
    return new List(left.items, left.start, length, left.rest);
  }
  return new List(tailAnd(left, right), 0 - left.skipped, length, left.rest);
}

/** All of an array and then a tree, with the chunks that meet made one if they are short. */
function joinedTrees(list: List, tree: Tree | undefined): Tree {
  let chunk = withRest(list, undefined);
  const first = tree && leafAt(tree, 0)[0];
  if (first && chunk.length + first.length <= SHORT) {
    chunk = new List(tailAnd(chunk, first));
    tree = leavesBetween(tree!, first.length, tree!.length);
  } else if (tree instanceof Branch) tree = linked(tree.left, tree.right);
  const { rest } = list;
  if (!rest) return tree ? new Branch(chunk, tree) : chunk;
  const added = tree ? linked(chunk, tree) : chunk;
  return rest instanceof Branch
    ? new Branch(rest.left, linked(rest.right, added))
    : new Branch(rest, added);
}

function slice(list: List, from: number, to: number): List {
  const { items, start, rest, skipped } = list;
  if (from === to) return new List([]);
  if (from >= skipped) {
    const isCopied = to - from <= SHORT && items.length > MANY;
    return isCopied
      ? new List(items.slice(start + from, start + to))
      : new List(items, start + from, to - from);
  }
  if (to <= skipped) {
    const [leaf, first] = leafAt(rest!, to - 1);
    return slice(withRest(leaf, leavesBetween(rest!, 0, first)), from, to);
  }
  if (from === 0) return new List(items, start, to, rest);
  if (hasChunkAtRoot(rest) && from < rest.left.length) {
    const chunk = new List(rest.left.items, rest.left.start + from, rest.left.length - from);
    return new List(items, start + from, to - from, new Branch(chunk, rest.right));
  }
  const [leaf, first] = leafAt(rest!, from);
  const chunk = new List(leaf.items, leaf.start + from - first, first + leaf.length - from);
  const others = leavesBetween(rest!, first + leaf.length, skipped);
  return new List(items, start + from, to - from, others ? new Branch(chunk, others) : chunk);
}

/** As `Array.prototype.slice` takes a number. */
function indexFor({ length }: List, count: number): number {
  const whole = Math.trunc(count) || 0;
  return (whole < 0 ? Math.max(0, length + whole) : Math.min(length, whole)) | 0;
}

/** An array's tail, with another tree before it. */
function withRest({ items, start, length, skipped }: List, rest: Tree | undefined): List {
  const shift = (rest?.length ?? 0) - skipped;
  return new List(items, start - shift, length + shift, rest);
}

function hasChunkAtRoot(tree: Tree | undefined): tree is ChunkAtRoot {
  return tree instanceof Branch && tree.left instanceof List;
}

function endsItsItems({ items, start, length }: List): boolean {
  return start + length === items.length;
}

/** New items, with no room to spare: an array's tail, and then all of another. */
function tailAnd({ items, start, length, skipped }: List, other: List): Value[] {
  const tail = length - skipped;
  const both = new Array<Value>(tail + other.length);
  for (let i = 0; i < tail; i++) both[i] = items[start + skipped + i];
  copyTo(both, tail, other);
  return both;
}

function copyTo(target: Value[], at: number, tree: Tree): void {
  if (tree instanceof Branch) {
    copyTo(target, at, tree.left);
    return copyTo(target, at + tree.left.length, tree.right);
  }
  const { items, start, length, rest, skipped } = tree;
  if (rest) copyTo(target, at, rest);
  for (let i = skipped; i < length; i++) target[at + i] = items[start + i];
}
