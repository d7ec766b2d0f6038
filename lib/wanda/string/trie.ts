import { hasAliases } from "./cell.ts";
import type { Symbols } from "./symbols.ts";

/** Up to here, comparing doubles is quicker than hashing one. */
const MOST_KEYS_SCANNED = 8;
/** Empty, but an array of doubles to the host, like most others. */
const NO_KEYS: number[] = [0.5].slice(1);

/** A tree of patterns, one symbol an edge, so that matching never visits a rule that has failed. */
export class Trie<Value> {
  value: Value | undefined = undefined;
  keys: number[] = NO_KEYS;
  #hasAliasedKeys = false;
  #children: Trie<Value>[] | undefined = undefined;
  #byKey: Map<number, Trie<Value>> | undefined = undefined;

  child(cell: number, symbols: Symbols): Trie<Value> | undefined {
    const keys = this.keys;
    const key = this.#hasAliasedKeys ? symbols.canonical(cell) : cell;
    if (keys.length > MOST_KEYS_SCANNED) return this.#byKey!.get(key);
    for (let i = 0; i < keys.length; i++) if (keys[i] === key) return this.#children![i];
    return undefined;
  }

  /** The node at the end of the path, which is made if need be. */
  reach(path: readonly number[], symbols: Symbols): Trie<Value> {
    return path.reduce<Trie<Value>>(
      (node, cell) => node.child(cell, symbols) ?? node.#add(symbols.canonical(cell)),
      this,
    );
  }

  /** The values here and below. */
  *values(): Generator<Value> {
    for (const pending: Trie<Value>[] = [this]; pending.length > 0;) {
      const node = pending.pop()!;
      if (node.value !== undefined) yield node.value;
      for (const child of node.#children ?? []) pending.push(child);
    }
  }

  #add(key: number): Trie<Value> {
    const child = new Trie<Value>();
    this.#hasAliasedKeys ||= hasAliases(key);
    if (!this.#children) [this.keys, this.#children] = [[key], [child]];
    else {
      this.keys.push(key);
      this.#children.push(child);
    }
    if (this.#byKey) this.#byKey.set(key, child);
    else if (this.keys.length > MOST_KEYS_SCANNED) {
      this.#byKey = new Map(this.#children.map((node, i) => [this.keys[i], node]));
    }
    return child;
  }
}
