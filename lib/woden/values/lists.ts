// Slices share their array's items, and so does an array that is the first to add to their end. Any
// other short addition to a long array makes a tree, so that a list can be extended in many ways.
import { OVERHEAD } from "./live_size.ts";
import { Branch, heightOf, List, type Value } from "./values.ts";

/** What arrays need of the machine. */
export interface Memory {
  /** Announces this many new values, before they are made. Throws if there is no room for them. */
  allocate(count: number): void;
  /** How many operations on trees there have been since one was last made flat. */
  treeOperations: number;
  /** How many values have been announced, less those that have paid for copying slices. */
  copyCredit: number;
}

type Node = Branch | List;

/** Copying up to this many elements is as quick as anything else. */
const SHORT = 32;
/** Making a tree flat costs about as much for this many elements as one operation on it. */
const ELEMENTS_FOR_AN_OPERATION = 16;
export const SMALL_PART = 8;
/** No slice of so few is worth a copy. */
const FEW_ITEMS = SMALL_PART * SHORT;
const NO_ITEMS: Value[] = [];

export function elementAt(list: List, index: number): Value {
  let node = nodeOf(list);
  while (node instanceof Branch) {
    if (index < node.left.length) node = node.left;
    else [index, node] = [index - node.left.length, node.right];
  }
  return node.items[node.start + index];
}

/** A new array of the elements. */
export function elementsOf(list: List): Value[] {
  if (!list.tree) return list.items.slice(list.start, list.start + list.length);
  return addTo([], list.tree);
}

export function flatten(memory: Memory, list: List): void {
  if (!list.tree) return;
  memory.allocate(list.length);
  [list.items, list.tree] = [elementsOf(list), undefined];
}

/** To be called before an operation. It makes a tree flat once earlier ones have paid for that. */
export function flattenIfDue(memory: Memory, list: List): void {
  if (!list.tree || ++memory.treeOperations * ELEMENTS_FOR_AN_OPERATION < list.length) return;
  memory.treeOperations = 0;
  flatten(memory, list);
}

/** The first `count` elements, or the last if it is negative. */
export function take(list: List, count: number): List {
  return count < 0
    ? slice(list, indexFor(list, count), list.length)
    : slice(list, 0, indexFor(list, count));
}

export function drop(list: List, count: number): List {
  return count < 0
    ? slice(list, 0, indexFor(list, count))
    : slice(list, indexFor(list, count), list.length);
}

export function isSmallPart({ items, length }: List): boolean {
  return isSmallShare(length, items);
}

/** Whether a slice of so many of the items would keep many more alive. */
export function isSmallShare(length: number, items: readonly Value[]): boolean {
  return items.length > Math.max(FEW_ITEMS, SMALL_PART * length);
}

/** The slice, with items of its own if that frees many more, and making arrays has paid for it. */
export function detached(memory: Memory, slice: List): List {
  const price = SMALL_PART * slice.length;
  if (!isSmallPart(slice) || price > memory.copyCredit) return slice;
  memory.copyCredit -= price;
  memory.allocate(slice.length);
  return new List(elementsOf(slice));
}

/** Whether a number can follow an array's elements where they lie: that place is free, or has it. */
export function canExtend(x: Value, y: Value): boolean {
  if (typeof y !== "number" || typeof x === "number" || !("items" in x) || x.tree) return false;
  const end = x.start + x.length;
  return end === x.items.length || Object.is(x.items[end], y);
}

/** `join`, where `canExtend`. No array changes by it, and doing it twice is as good as once. */
export function extended({ items, start, length }: List, number: number): List {
  items[start + length] = number;
  return new List(items, start, length + 1);
}

export function join(memory: Memory, x: Value, y: Value): List {
  const left = x instanceof List ? x : new List([x]);
  const right = y instanceof List ? y : new List([y]);
  if (left.length === 0 || right.length === 0) {
    memory.allocate(1);
    return left.length === 0 ? right : left;
  }
  flattenIfDue(memory, left);
  flattenIfDue(memory, right);
  const short = left.length < right.length ? left : right;
  if (short.length > SHORT || left.length + right.length <= SHORT) {
    return joinedFlat(memory, left, right);
  }
  flatten(memory, short);
  const long = nodeOf(short === left ? right : left);
  memory.allocate(2 * OVERHEAD * (heightOf(long) + 1));
  return listOf(short === left ? prepended(memory, short, long) : appended(memory, long, short));
}

/** How many elements `take` gives, and `drop` leaves out. */
export function countTaken(list: List, count: number): number {
  return count < 0 ? list.length - indexFor(list, count) : indexFor(list, count);
}

/** As `Array.prototype.slice` takes a number. */
function indexFor({ length }: List, count: number): number {
  if ((count | 0) === count && count >= 0 && count <= length) return count | 0;
  const whole = Math.trunc(count) || 0;
  return (whole < 0 ? Math.max(0, length + whole) : Math.min(length, whole)) | 0;
}

function slice(list: List, from: number, to: number): List {
  if (list.tree === undefined) return new List(list.items, list.start + from, to - from);
  return from === to ? new List([]) : listOf(sliceOf(list.tree, from, to));
}

function sliceOf(node: Node, from: number, to: number): Node {
  if (from === 0 && to === node.length) return node;
  if (node instanceof List) return slice(node, from, to);
  const middle = node.left.length;
  if (to <= middle) return sliceOf(node.left, from, to);
  if (from >= middle) return sliceOf(node.right, from - middle, to - middle);
  return linked(sliceOf(node.left, from, middle), sliceOf(node.right, 0, to - middle));
}

function endsItsItems({ items, start, length, tree }: List): boolean {
  return !tree && start + length === items.length;
}

function joinedFlat(memory: Memory, left: List, right: List): List {
  const isInPlace = endsItsItems(left) && left.length >= SHORT;
  memory.allocate(right.length + (isInPlace ? 0 : left.length));
  // Asked again, since a count of live values may have moved the elements.
  const items = isInPlace && endsItsItems(left) ? left.items : elementsOf(left);
  const start = items.length - left.length;
  return new List(addTo(items, nodeOf(right)), start, left.length + right.length);
}

function appended(memory: Memory, node: Node, part: List): Node {
  if (node instanceof Branch) return linked(node.left, appended(memory, node.right, part));
  const isCheap = endsItsItems(node) || node.length < SHORT;
  return isCheap ? joinedFlat(memory, node, part) : new Branch(node, part);
}

function prepended(memory: Memory, part: List, node: Node): Node {
  if (node instanceof Branch) return linked(prepended(memory, part, node.left), node.right);
  return node.length < SHORT ? joinedFlat(memory, part, node) : new Branch(part, node);
}

/** Two trees as one, in which siblings' heights differ by one at most. */
function linked(left: Node, right: Node): Branch {
  if (left instanceof Branch && left.height > heightOf(right) + 1) {
    return rotated(left.left, linked(left.right, right));
  }
  if (right instanceof Branch && right.height > heightOf(left) + 1) {
    return rotated(linked(left, right.left), right.right);
  }
  return new Branch(left, right);
}

/** The same, for two whose heights differ by two at most. */
function rotated(left: Node, right: Node): Branch {
  const pair = (a: Node, b: Node): Branch => new Branch(a, b);
  if (left instanceof Branch && left.height > heightOf(right) + 1) {
    const { left: outer, right: inner } = left;
    return inner instanceof Branch && inner.height > heightOf(outer)
      ? pair(pair(outer, inner.left), pair(inner.right, right))
      : pair(outer, pair(inner, right));
  }
  if (right instanceof Branch && right.height > heightOf(left) + 1) {
    const { left: inner, right: outer } = right;
    return inner instanceof Branch && inner.height > heightOf(outer)
      ? pair(pair(left, inner.left), pair(inner.right, outer))
      : pair(pair(left, inner), outer);
  }
  return pair(left, right);
}

function addTo(target: Value[], node: Node): Value[] {
  if (node instanceof Branch) return addTo(addTo(target, node.left), node.right);
  const { items, start, length } = node;
  for (let i = start; i < start + length; i++) target.push(items[i]);
  return target;
}

function nodeOf(list: List): Node {
  return list.tree ?? list;
}

function listOf(node: Node): List {
  return node instanceof List ? node : new List(NO_ITEMS, 0, node.length, node);
}
