import { elementAt } from "./lists.ts";
import { List, type Value } from "./values.ts";

const PIECES_IN_A_CHUNK = 8192;

/** `[1 2.5 [97 98] ƒ]`, in chunks, and without recursion since values nest to any depth. */
export function* print(value: Value, piecesInAChunk = PIECES_IN_A_CHUNK): Generator<string> {
  let pieces: string[] = [];
  const lists: List[] = [];
  const positions: number[] = [];
  let items = new List([value]);
  let position = 0;
  while (position < items.length || lists.length > 0) {
    if (pieces.length >= piecesInAChunk) {
      yield pieces.join("");
      pieces = [];
    }
    if (position === items.length) {
      pieces.push("]");
      items = lists.pop()!;
      position = positions.pop()!;
      continue;
    }
    if (position > 0) pieces.push(" ");
    const item = elementAt(items, position++);
    if (item instanceof List) {
      pieces.push("[");
      lists.push(items);
      positions.push(position);
      items = item;
      position = 0;
    } else pieces.push(typeof item === "number" ? String(item) : "ƒ");
  }
  yield pieces.join("");
}

/** The start of a value, for a message. */
export function printBriefly(value: Value): string {
  const [first, more] = print(value, 24);
  return more === undefined ? first : `${first}…`;
}

/** Whether printing takes at most `limit` values. A shared array counts each time it appears. */
export function printsWithin(list: List, limit: number): boolean {
  for (const pending = [list]; pending.length > 0;) {
    const items = pending.pop()!;
    if ((limit -= items.length) < 0) return false;
    for (let i = 0; i < items.length; i++) {
      const item = elementAt(items, i);
      if (item instanceof List) pending.push(item);
    }
  }
  return true;
}
