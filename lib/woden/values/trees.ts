// Balanced trees whose leaves are flat arrays. None is ever changed.
import * as values from "./values.ts";
import type { List, Tree } from "./values.ts";

// Copied, because `instanceof` is quick only on a module's own constant.
const { Branch } = values;
type Branch = values.Branch;

/** The leaf that has an element, and the index of that leaf's first. */
export function leafAt(tree: Tree, index: number): [leaf: List, first: number] {
  let first = 0;
  while (tree instanceof Branch) {
    if (index < first + tree.left.length) tree = tree.left;
    else {
      first += tree.left.length;
      tree = tree.right;
    }
  }
  return [tree, first];
}

/** The leaves between two indices, each of which lies between leaves. */
export function leavesBetween(tree: Tree, from: number, to: number): Tree | undefined {
  if (from >= tree.length || to <= 0 || from === to) return undefined;
  if (!(tree instanceof Branch) || (from <= 0 && to >= tree.length)) return tree;
  const middle = tree.left.length;
  const left = leavesBetween(tree.left, from, to);
  const right = leavesBetween(tree.right, from - middle, to - middle);
  return left && right ? linked(left, right) : left ?? right;
}

/** Two trees as one, in which siblings' heights differ by one at most. */
export function linked(left: Tree, right: Tree): Branch {
  if (left instanceof Branch && left.height > right.height + 1) {
    return rotated(left.left, linked(left.right, right));
  }
  if (right instanceof Branch && right.height > left.height + 1) {
    return rotated(linked(left, right.left), right.right);
  }
  return new Branch(left, right);
}

/** The same, for two whose heights differ by two at most. */
function rotated(left: Tree, right: Tree): Branch {
  const pair = (a: Tree, b: Tree): Branch => new Branch(a, b);
  if (left instanceof Branch && left.height > right.height + 1) {
    const { left: outer, right: inner } = left;
    return inner instanceof Branch && inner.height > outer.height
      ? pair(pair(outer, inner.left), pair(inner.right, right))
      : pair(outer, pair(inner, right));
  }
  if (right instanceof Branch && right.height > left.height + 1) {
    const { left: inner, right: outer } = right;
    return inner instanceof Branch && inner.height > outer.height
      ? pair(pair(left, inner.left), pair(inner.right, outer))
      : pair(pair(left, inner), outer);
  }
  return pair(left, right);
}
