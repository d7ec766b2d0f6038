import fc from "fast-check";
import { existsSync } from "node:fs";
import { bubbleSort } from "./bubble_sort.ts";
import { programsOf, shape } from "./shapes.ts";

const urlOf = (name) => new URL(`workloads/${name}`, import.meta.url);
const read = (name) => Deno.readTextFileSync(urlOf(name));
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const loop = (body, rounds) =>
  `: $ loop -> $ ${body} 1 - loop ;\n: 0 $ loop -> $ 1 ;\n${rounds} loop`;
const forthLoop = (body, rounds) =>
  `: rounds begin dup while ${body} 1- repeat drop 1 ;\n${rounds} rounds . cr bye`;

/** A workload that is written out here, in Wanda and in Forth. */
const generated = (name, text, fs, result = "1 $", more = {}) => (
  { name: `${name}.wanda`, text, result, twins: { fs }, ...more }
);

const chain = generated(
  "3000-words",
  `$\n${lines(3000, (i) => `: $ w${i} -> $ ${i} + w${i + 1} ${i} - ;`)}
: $ w3000 -> $ ;\n${loop("w0", 15_000)}`,
  `: w3000 ;\n${lines(3000, (i) => `: w${2999 - i} ${2999 - i} + w${3000 - i} ${2999 - i} - ;`)}
${forthLoop("w0", 15_000)}`,
);

const table = generated(
  "3000-contexts",
  `$\n${lines(3000, (i) => `: ${i} $ next -> $ ${(i * 7 + 1) % 3000} ;`)}
${loop("0 next next next next pop", 5_000_000)}`,
  `create nexts\n${lines(3000, (i) => `${(i * 7 + 1) % 3000} ,`)}
: after cells nexts + @ ;\n${forthLoop("0 after after after after drop", 5_000_000)}`,
);

const redefinitions = (count, rounds, more) =>
  generated(
    `${count}-redefinitions`,
    `$\n: $ down -> $ by - down ;\n: 0 $ down -> $ ;
${lines(count, (i) => `: $ by -> $ ${i % 5 + 1} ; ${(i % 5 + 1) * rounds} down`)}\n1`,
    `defer by\n: down begin dup while by - repeat drop ;
${lines(count, (i) => `:noname ${i % 5 + 1} ; is by ${(i % 5 + 1) * rounds} down`)}\n1 . cr bye`,
    "1 $",
    more,
  );

const shortCalls = generated(
  "short-calls",
  `$\n: $ bump -> $ 1 + ;\n0\n${lines(1_000_000, () => "bump")}`,
  `: bump 1+ ;\n0\n${lines(1_000_000, () => "bump")}\n. cr bye`,
  "1000000 $",
);

/** A workload whose twins are the files of the same name. */
function filed(name, result, steps, more = {}) {
  const twins = ["fs", "py", "c"].map((kind) => [kind, name.replace(/\w+$/, kind)])
    .filter(([, file]) => existsSync(urlOf(file))).map(([kind, file]) => [kind, read(file)]);
  return {
    name,
    text: more.text ?? read(name),
    result,
    steps,
    twins: Object.fromEntries(twins),
    ...more,
  };
}

/** The same workload with one text replaced, in it and its twins. */
function varied(workload, name, change, more) {
  const twins = Object.entries(workload.twins).map(([kind, text]) => [kind, change(text)]);
  return {
    ...workload,
    name,
    text: change(workload.text),
    twins: Object.fromEntries(twins),
    ...more,
  };
}

const LEARN = { flags: ["--ext", "learn"] };
const LARGE = { machineMakes: "too few steps to pay for compiling" };
const collatz = filed("collatz-tag.wanda", "$ halted", 300_108_167, { twinsPrint: "1" });
const lists = filed("lists.woden", "[500000500000]");

/** Written as a learner would, each with a natural twin. */
export const LEARNERS = [
  filed("digits.woden", "[32886]"),
  filed("search-tree.woden", "[5755348]"),
  filed("matrix.woden", "[421104750]"),
  filed("words.woden", "[900450]"),
  filed("distance.woden", "[1254]"),
  filed("permutations.woden", "[133496]"),
  filed("formula.woden", "[2357986]"),
  filed("payroll.woden", "[705290]"),
];

export const SHAPES = fc.sample(shape, { seed: 1, numRuns: 12, unbiased: true }).map((each, i) => {
  const { wanda, forth } = programsOf(each, 100_000_000);
  return generated(`shape-${i + 1}`, wanda, forth);
});

/**
 * `twins` has the same algorithm in Forth, Python or C, by extension. They print `twinsPrint`, or else
 * the numbers of the result. `machineMakes` says what keeps a Wanda workload out of compiled code.
 * `stuckOn` is a word that it leaves without a rule on purpose.
 */
export const WORKLOADS = [
  filed("tree.wanda", "1 $", 335_544_320),
  filed("fibtree.wanda", "1 $", 442_721_901),
  filed("hanoi.wanda", "1 $", 201_326_607),
  filed("ackermann.wanda", "16381 $", 536_608_927),
  filed("remainder.wanda", "3 $", 600_000_013),
  filed("parity.wanda", "0 $", 600_000_010),
  filed("nested.wanda", "7 $", 1_801_000_007),
  filed("beaver.wanda", "4098 $", 70_816_568, {
    text: read("../../../spec/examples/beaver.wanda"),
  }),
  filed("context.wanda", "45 $", 450_000_007),
  filed("stuck.wanda", "2 $ + $", 167_772_159, { twinsPrint: "2" }),
  filed("sum.wanda", "12500002500000 $", 25_000_005),

  filed("variables.wanda", "506612 $", 389_999_980, LEARN),
  filed("euclid.wanda", "700006 $", 1_539_656_200, LEARN),
  filed("sieve.wanda", "78498 $", 42_156_556, LEARN),
  filed("relearn.wanda", "1 $", undefined, LEARN),
  filed("learn-table.wanda", "7 $", undefined, LEARN),
  filed("queue.wanda", ") 2 1 2 3 1 2 3 $", 453_333_343, { twinsPrint: "3" }),
  filed("ring.wanda", ") 50000028 $", 205_555_569, { flags: ["--ext", "float"] }),
  collatz,
  varied(
    collatz,
    "collatz-703.wanda",
    (text) => text.replace(/^\).*/, `) ${"1 ".repeat(703)}$`).replace("27 ones", "703 ones"),
    { steps: 298_295_958_547 },
  ),

  { name: "sort-10-values.wanda", ...bubbleSort(12_000, 10) },
  { name: "sort-100-values.wanda", ...bubbleSort(12_000, 100) },
  chain,
  table,
  redefinitions(300, 100_000),
  redefinitions(30_000, 500, { machineMakes: "rules that change every 2,000 steps" }),
  shortCalls,
  filed("factorial.wanda", "1 $", 100_006, LARGE),
  filed("huge.wanda", "1 $", 6_000_005),
  filed("bigfib.wanda", "1 $", 2_296_811, { ...LEARN, ...LARGE }),
  filed("cubes.wanda", "20250013500002250000000000 $", 36_000_008, LEARN),
  filed("nanos.wanda", "1704500001500000000 $", undefined, LEARN),
  filed("noted.wanda", "$ note 50000005000000 $", 80_000_008, { ...LEARN, stuckOn: "note" }),
  filed("label.wanda", "50000005000000 $", undefined, LEARN),
  filed("lights.wanda", "$ stops-seen 3333334 $", undefined, { ...LEARN, stuckOn: "stops-seen" }),

  filed("fib.woden", "[2178309]"),
  filed("tak.woden", "[18]"),
  filed("hail.woden", "[10753840]"),
  filed("sort.woden", "[400000]"),
  filed("merge.woden", "[50000]"),
  filed("queens.woden", "[724]"),
  filed("primes.woden", "[25997]"),
  filed("mandelbrot.woden", "[39687]"),
  lists,
  varied(lists, "lists-tenth.woden", (text) => text.replace("1000000", "100000"), {
    result: "[5000050000]",
  }),
  filed("stack.woden", "[1000000]"),
  filed("rpn.woden", "[997]"),
  filed("rpn-front.woden", "[997]"),
  filed("counts.woden", "[2007]"),
  filed("skyline.woden", "[217823]"),
  filed("josephus.woden", "[637797]"),
  filed("shuffle.woden", "[15886]"),
  filed("loop.woden", "[12500002500000]"),
  filed("pipeline.woden", "[153834111]"),
  filed("torus.woden", "[74]"),
  filed("bounce.woden", "[1653]"),
  filed("looksay.woden", "[5724486]"),
  ...LEARNERS,
];
