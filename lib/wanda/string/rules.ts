import type { Definition } from "../syntax/definition.ts";
import * as encoding from "./cell.ts";
import { refuseRuleSymbols, symbolCount } from "./read_definition.ts";
import type { Symbols } from "./symbols.ts";
import { Trie } from "./trie.ts";

// Constants of this module, for the reason that fast_loop.ts gives.
const { COLON, DUP, indexIn, MARKER, WORD } = encoding;

/** A user's rule in the main dialect. Its replacement starts with the `$`. */
export interface Rule {
  readonly definition: Definition;
  /** How many symbols the pattern has left of its `$`. */
  readonly before: number;
  /** How many it has right of it. */
  readonly after: number;
  /** Higher is newer. */
  readonly serial: number;
  /** Whether a search for certain steps has to look at this rule's. */
  isWatched: boolean;
}

/** Rules by what they need right of the `$`, then left of it, both read outwards from the `$`. */
export type RuleTrie = Trie<Trie<Rule>>;

/** Of two rules that match at one `$`: the one that starts further left wins, then the newer. */
export function beats(rule: Rule, other: Rule): boolean {
  return rule.before === other.before ? rule.serial > other.serial : rule.before > other.before;
}

export class Rules {
  readonly root: RuleTrie = new Trie();
  /** In the order of definition. */
  readonly inForce = new Set<Rule>();
  /** Whether some rule could compete with a push, arithmetic, `sgn`, `pop` or `dup`. */
  mayOverrideBuiltins = false;
  readonly #symbols: Symbols;
  /** The root's children again, by word index, since nearly every step looks one up. */
  readonly #byWord: (RuleTrie | undefined)[] = [];
  #hasOtherRoots = false;
  #serial = 0;
  #symbolCount = 0;

  constructor(symbols: Symbols) {
    this.#symbols = symbols;
    // A learned value is not pinned, or learning again and again would fill the memory.
    symbols.bigs.otherCells = () =>
      this.inForce.values().map(({ definition }) => definition.replacement[1]);
  }

  refuseIfFull(definition: Definition): void {
    refuseRuleSymbols(this.#symbolCount + symbolCount(definition));
  }

  /** Adds a definition that keeps the restrictions, in place of any with the same pattern. */
  add(definition: Definition): { rule: Rule; isNewPattern: boolean } {
    const before = definition.pattern.indexOf(MARKER);
    const left = definition.pattern.slice(0, before).reverse();
    const right = definition.pattern.slice(before + 1);
    const leaf = (this.root.reach(right, this.#symbols).value ??= new Trie())
      .reach(left, this.#symbols);
    const replaced = leaf.value;
    leaf.value = {
      definition,
      before,
      after: right.length,
      serial: this.#serial++,
      isWatched: false,
    };
    if (replaced) this.inForce.delete(replaced);
    this.inForce.add(leaf.value);
    this.#symbolCount += symbolCount(definition) - symbolCount(replaced?.definition);

    this.mayOverrideBuiltins ||= right.length === 0 || right[0] <= DUP;
    if (right[0] >= WORD && right[0] < COLON) {
      const index = indexIn(WORD, right[0]);
      while (this.#byWord.length < index) this.#byWord.push(undefined);
      this.#byWord[index] = this.root.child(right[0], this.#symbols);
    } else this.#hasOtherRoots ||= right.length > 0;
    return { rule: leaf.value, isNewPattern: !replaced };
  }

  /** Retracts the rules that have just this symbol right of their `$`. */
  forget(cell: number): void {
    const node = this.root.child(cell, this.#symbols);
    for (const rule of node?.value?.values() ?? []) {
      this.inForce.delete(rule);
      this.#symbolCount -= symbolCount(rule.definition);
    }
    if (node) node.value = undefined;
  }

  /** The best rule at a `$` between `cells[left - 1]` and `cells[next]`. */
  match(cells: Float64Array, left: number, next: number): Rule | undefined {
    const bare = this.root.value;
    let best = bare === undefined ? undefined : this.#longest(bare, cells, left);
    for (let node = this.#first(cells[next]); node !== undefined;) {
      const rule = node.value === undefined ? undefined : this.#longest(node.value, cells, left);
      if (rule !== undefined && (best === undefined || beats(rule, best))) best = rule;
      if (node.keys.length === 0) break;
      node = node.child(cells[++next], this.#symbols);
    }
    return best;
  }

  /** The last index, from `next` up to `limit`, that any rule would look at to decide a match. */
  lastIndexRead(cells: Float64Array, next: number, limit: number): number {
    let node = this.root.child(cells[next], this.#symbols);
    while (next < limit && node && node.keys.length > 0) {
      node = ++next < limit ? node.child(cells[next], this.#symbols) : undefined;
    }
    return next;
  }

  #first(cell: number): RuleTrie | undefined {
    if (cell < WORD || cell >= COLON) {
      return this.#hasOtherRoots ? this.root.child(cell, this.#symbols) : undefined;
    }
    const index = indexIn(WORD, cell);
    return index < this.#byWord.length ? this.#byWord[index] : undefined;
  }

  #longest(root: Trie<Rule>, cells: Float64Array, left: number): Rule | undefined {
    let longest = root.value;
    for (let node: Trie<Rule> | undefined = root; node.keys.length > 0;) {
      node = node.child(cells[--left], this.#symbols);
      if (node === undefined) break;
      if (node.value !== undefined) longest = node.value;
    }
    return longest;
  }
}
