import fc from "fast-check";
import { bubbleSort } from "./bubble_sort.ts";
import { programsOf, shape } from "./shapes.ts";

const read = (name) => Deno.readTextFileSync(new URL(`workloads/${name}`, import.meta.url));
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const loop = (body, rounds) =>
  `: $ loop -> $ ${body} 1 - loop ;\n: 0 $ loop -> $ 1 ;\n${rounds} loop`;

const chain = `$\n${lines(3000, (i) => `: $ w${i} -> $ ${i} + w${i + 1} ${i} - ;`)}
: $ w3000 -> $ ;\n${loop("w0", 15_000)}`;

const table = `$\n${lines(3000, (i) => `: ${i} $ next -> $ ${(i * 7 + 1) % 3000} ;`)}
${loop("0 next next next next pop", 5_000_000)}`;

const redefinitions = (count, rounds) =>
  `$\n: $ down -> $ by - down ;\n: 0 $ down -> $ ;
${lines(count, (i) => `: $ by -> $ ${i % 5 + 1} ; ${(i % 5 + 1) * rounds} down`)}\n1`;

const shortCalls = `$\n: $ bump -> $ 1 + ;\n0\n${lines(1_000_000, () => "bump")}`;

/** A workload whose peer is the file of the same name, and prints the same numbers. */
const paired = (name, result, steps) => ({
  name,
  result,
  steps,
  peerText: read(name.replace(".wanda", ".fs").replace(".woden", ".py")),
  peerResult: result.replace(/ \$|[[\]]/g, ""),
});

const learning = (name, rules, result) => (
  {
    name,
    text: `$ ${rules} 1000000 loop`,
    result,
    flags: ["--ext", "learn"],
    machineMakes: "learning",
  }
);

export const SHAPES = fc.sample(shape, { seed: 1, numRuns: 12, unbiased: true }).map((each, i) => {
  const { wanda, forth } = programsOf(each, 100_000_000);
  return {
    name: `shape-${i + 1}.wanda`,
    text: wanda,
    result: "1 $",
    peerText: forth,
    peerResult: "1",
  };
});

/**
 * `peerText` is the same algorithm in Forth or Python. `machineMakes` says what keeps a Wanda
 * workload out of compiled code.
 */
export const WORKLOADS = [
  paired("tree.wanda", "1 $", 335_544_320),
  paired("fibtree.wanda", "1 $", 442_721_901),
  paired("hanoi.wanda", "1 $", 201_326_607),
  paired("remainder.wanda", "3 $", 600_000_013),
  paired("parity.wanda", "0 $", 600_000_010),
  paired("nested.wanda", "7 $", 1_801_000_007),
  {
    ...paired("beaver.wanda", "4098 $", 70_816_568),
    text: read("../../../spec/examples/beaver.wanda"),
  },
  { name: "sort-10-values.wanda", ...bubbleSort(12_000, 10) },
  { name: "sort-100-values.wanda", ...bubbleSort(12_000, 100) },
  { name: "context.wanda", result: "45 $", steps: 450_000_007 },
  { name: "stuck.wanda", result: "2 $ + $", steps: 167_772_159 },
  { name: "sum.wanda", result: "12500002500000 $", steps: 25_000_005 },
  { name: "3000-words.wanda", text: chain, result: "1 $" },
  { name: "3000-contexts.wanda", text: table, result: "1 $" },
  { name: "300-redefinitions.wanda", text: redefinitions(300, 100_000), result: "1 $" },
  {
    name: "30000-redefinitions.wanda",
    text: redefinitions(30_000, 500),
    result: "1 $",
    machineMakes: "rules that change every 2,000 steps",
  },
  { name: "short-calls.wanda", text: shortCalls, result: "1000000 $" },
  { name: "factorial.wanda", result: "1 $", steps: 100_006, machineMakes: "large integers" },
  { name: "huge.wanda", result: "1 $", steps: 6_000_005, machineMakes: "large integers" },
  { name: "collatz-tag.wanda", result: "$ halted", steps: 300_108_167, machineMakes: "sinks" },
  {
    name: "collatz-703.wanda",
    text: read("collatz-tag.wanda").replace(/^.*/, `) ${"1 ".repeat(703)}$`),
    result: "$ halted",
    steps: 298_295_958_547,
    machineMakes: "sinks",
  },
  learning("relearn.wanda", ": $ loop -> $ learn n n 1 - loop ; : 0 $ loop -> $ n ;", "1 $"),
  learning(
    "learn-table.wanda",
    ": $ loop -> $ dup dup learn-for t 1 - loop ; : 0 $ loop -> $ 7 t ;",
    "7 $",
  ),
  paired("fib.woden", "[2178309]"),
  paired("tak.woden", "[18]"),
  paired("hail.woden", "[10753840]"),
  paired("sort.woden", "[400000]"),
  paired("queens.woden", "[724]"),
  paired("primes.woden", "[25997]"),
  paired("mandelbrot.woden", "[39687]"),
  { name: "lists.woden", result: "[500000500000]" },
  {
    name: "lists-tenth.woden",
    text: read("lists.woden").replace("1000000", "100000"),
    result: "[5000050000]",
  },
  { name: "stack.woden", result: "[1000000]" },
  { name: "loop.woden", result: "[12500002500000]" },
  { name: "pipeline.woden", result: "[153834111]" },
].map((workload) => ({ text: workload.text ?? read(workload.name), ...workload }));
