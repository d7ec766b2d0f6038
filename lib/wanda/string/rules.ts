import { LIMITS } from "../../core/limits.ts";
import type { Definition } from "../syntax/definition.ts";
import * as encoding from "./cell.ts";
import { Learned, NO_KEY, type Word } from "./learned.ts";
import { LEARNED_SYMBOLS, refuseRuleSymbols, symbolCount } from "./read_definition.ts";
import type { Symbols } from "./symbols.ts";
import { Trie } from "./trie.ts";

// Copied, because V8 folds a module's own constants into optimised code, and not imported ones.
const { COLON, LAST_DIRECT_BUILTIN, indexIn, MARKER, WORD } = encoding;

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

/** `key $ name -> $ value`, or the same without a key. */
export function learnedDefinition(name: number, key: number, value: number): Definition {
  const pattern = key === NO_KEY ? [MARKER, name] : [key, MARKER, name];
  const replacement = [MARKER, value];
  return { pattern, replacement, hasArrow: true, place: undefined, isLearned: true };
}

/** The rules in force. One with a given pattern is either in the trie or in `learned`, never both. */
export class Rules {
  readonly root: RuleTrie = new Trie();
  /** Made by the first rule that goes there. */
  learned: Learned | undefined;
  /** Whether some rule could compete with a push, arithmetic, `sgn`, `pop` or `dup`. */
  mayOverrideBuiltins = false;
  /** How many rules have been made here. With the step count, that gives the next serial. */
  made = 0;
  readonly #symbols: Symbols;
  readonly #inTrie = new Set<Rule>();
  /** The root's children again, by word index, since nearly every step looks one up. */
  readonly #byWord: (RuleTrie | undefined)[] = [];
  /** What `match` gives for a learned rule, without a key and with one. They are filled in each time. */
  readonly #recalled: { -readonly [Key in keyof Rule]: Rule[Key] }[] = [];
  #isWatched: ((definition: Definition) => boolean) | undefined;
  #hasOtherRoots = false;
  #symbolsInTrie = 0;

  constructor(symbols: Symbols) {
    this.#symbols = symbols;
    // A learned value is not pinned, or learning again and again would fill the memory.
    symbols.bigs.otherCells = () => this.#values();
  }

  /** How many more rules may surely be learned. It is negative if not even one may be replaced. */
  get allowance(): number {
    const { entries = 0, words = [] } = this.learned ?? {};
    const spare = LIMITS.ruleSymbols - this.#symbolsInTrie;
    return Math.floor(spare / LEARNED_SYMBOLS) - entries - words.length - 1;
  }

  /** Throws unless a rule of this many symbols fits. */
  refuseIfFull(symbols: number): void {
    if (symbols <= this.allowance * LEARNED_SYMBOLS) return;
    const { learned } = this;
    const count = learned
      ? learned.entries + learned.words.filter((word) => learned.find(word, NO_KEY)).length
      : 0;
    refuseRuleSymbols(this.#symbolsInTrie + count * LEARNED_SYMBOLS + symbols);
  }

  /** The oldest first. */
  definitions(): Definition[] {
    const { learned } = this;
    const rules: Pick<Rule, "definition" | "serial">[] = [...this.#inTrie];
    for (const [name, key, address] of learned?.all() ?? []) {
      const definition = learnedDefinition(name, key, learned!.valueAt(address));
      rules.push({ definition, serial: learned!.serialAt(address) });
    }
    return rules.sort((a, b) => a.serial - b.serial).map(({ definition }) => definition);
  }

  /** Sets each rule's `isWatched`, now and as more are made. */
  watch(isWatched: (definition: Definition) => boolean): void {
    this.#isWatched = isWatched;
    for (const rule of this.#inTrie) rule.isWatched = isWatched(rule.definition);
  }

  /** Adds a definition that keeps the restrictions, in place of any with the same pattern. */
  add(definition: Definition, steps: number): { rule: Rule; isNewPattern: boolean } {
    const before = definition.pattern.indexOf(MARKER);
    const left = definition.pattern.slice(0, before).reverse();
    const right = definition.pattern.slice(before + 1);
    const leaf = (this.root.reach(right, this.#symbols).value ??= new Trie())
      .reach(left, this.#symbols);
    const replaced = leaf.value;
    if (replaced) this.#retract(replaced);
    const word = right.length === 1 && before < 2 ? this.learned?.wordOf(right[0]) : undefined;
    if (word) this.learned!.remove(word, this.#symbols.canonical(left[0] ?? NO_KEY));
    leaf.value = {
      definition,
      before,
      after: right.length,
      serial: steps + ++this.made,
      isWatched: this.#isWatched?.(definition) ?? false,
    };
    this.#inTrie.add(leaf.value);
    this.#symbolsInTrie += symbolCount(definition);

    this.mayOverrideBuiltins ||= right.length === 0 || right[0] <= LAST_DIRECT_BUILTIN;
    if (right[0] >= WORD && right[0] < COLON) {
      const index = indexIn(WORD, right[0]);
      while (this.#byWord.length < index) this.#byWord.push(undefined);
      this.#byWord[index] = this.root.child(right[0], this.#symbols);
    } else this.#hasOtherRoots ||= right.length > 0;
    return { rule: leaf.value, isNewPattern: !replaced };
  }

  /**
   * Adds a rule for a name that `isLearnedAsData`. Returns whether code for that name may now be wrong:
   * the rule is its first of that kind, or replaces a written one.
   */
  learn(name: number, anyKey: number, value: number, steps: number): boolean {
    const key = this.#symbols.canonical(anyKey);
    const learned = this.learned ??= new Learned();
    const word = learned.wordOf(name);
    const isFirst = !(key === NO_KEY ? word?.hasValue : word?.hasTable);
    learned.set(name, key, value, steps + ++this.made);
    const written = this.writtenFor(name);
    const leaf = key === NO_KEY ? written : written?.child(key, this.#symbols);
    if (leaf?.value === undefined) return isFirst;
    this.#retract(leaf.value);
    leaf.value = undefined;
    return true;
  }

  /** Retracts the rules that have just this symbol right of their `$`. Returns whether any was written. */
  forget(name: number): boolean {
    const word = this.learned?.wordOf(name);
    if (word) this.learned!.clear(word);
    const node = this.#first(name);
    if (node?.value === undefined) return false;
    for (const rule of node.value.values()) this.#retract(rule);
    node.value = undefined;
    return true;
  }

  /** The rules in the trie that have just this symbol right of their `$`, by their left context. */
  writtenFor(name: number): Trie<Rule> | undefined {
    return this.#first(name)?.value;
  }

  /** The best rule at a `$` between `cells[left - 1]` and `cells[next]`. It lasts until the next call. */
  match(cells: Float64Array, left: number, next: number): Rule | undefined {
    const written = this.#matchInTrie(cells, left, next);
    const word = this.learned?.wordOf(cells[next]);
    return word === undefined ? written : this.#recall(word, cells[left - 1], written);
  }

  #matchInTrie(cells: Float64Array, left: number, next: number): Rule | undefined {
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

  /** The word's learned rule, if it has one that matches and beats `rival`. */
  #recall(word: Word, top: number, rival: Rule | undefined): Rule | undefined {
    const learned = this.learned!;
    const keyed = word.hasTable && top !== NO_KEY &&
      learned.find(word, this.#symbols.canonical(top));
    const address = keyed || learned.find(word, NO_KEY);
    if (address === 0) return rival;
    const before = keyed ? 1 : 0;
    const rule = this.#recalled[before] ??= {
      definition: learnedDefinition(word.name, keyed ? top : NO_KEY, top),
      before,
      after: 1,
      serial: 0,
      isWatched: false,
    };
    rule.serial = learned.serialAt(address);
    if (rival !== undefined && beats(rival, rule)) return rival;
    const pattern = rule.definition.pattern as number[];
    const replacement = rule.definition.replacement as number[];
    if (keyed) pattern[0] = top;
    pattern[before + 1] = word.name;
    replacement[1] = learned.valueAt(address);
    // Finding out would cost as much as stopping at it.
    rule.isWatched = this.#isWatched !== undefined;
    return rule;
  }

  #retract(rule: Rule): void {
    this.#inTrie.delete(rule);
    this.#symbolsInTrie -= symbolCount(rule.definition);
  }

  *#values(): Generator<number> {
    for (const { definition } of this.#inTrie) yield definition.replacement[1];
    for (const [, , address] of this.learned?.all() ?? []) yield this.learned!.valueAt(address);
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
