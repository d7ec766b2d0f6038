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

/** `peer` is the same algorithm in Forth or Python, and `peerResult` is what it prints. */
export const WORKLOADS = [
  { name: "tree.wanda", result: "1 $", steps: 335_544_320, peer: "tree.fs", peerResult: "1" },
  {
    name: "remainder.wanda",
    result: "3 $",
    steps: 600_000_013,
    peer: "remainder.fs",
    peerResult: "3",
  },
  { name: "parity.wanda", result: "0 $", steps: 600_000_010, peer: "parity.fs", peerResult: "0" },
  { name: "nested.wanda", result: "7 $", steps: 1_801_000_007, peer: "nested.fs", peerResult: "7" },
  { name: "context.wanda", result: "45 $", steps: 450_000_007 },
  { name: "stuck.wanda", result: "2 $ + $", steps: 167_772_159 },
  { name: "sum.wanda", result: "12500002500000 $", steps: 25_000_005 },
  { name: "factorial.wanda", result: "1 $", steps: 100_006 },
  { name: "huge.wanda", result: "1 $", steps: 6_000_005 },
  { name: "collatz-tag.wanda", result: "$ halted", steps: 300_108_167 },
  {
    name: "collatz-703.wanda",
    text: read("collatz-tag.wanda").replace(/^.*/, `) ${"1 ".repeat(703)}$`),
    result: "$ halted",
    steps: 298_295_958_547,
    peer: "tree.fs",
    peerResult: "1",
  },
  { name: "3000-words.wanda", text: chain, result: "1 $" },
  { name: "3000-contexts.wanda", text: table, result: "1 $" },
  { name: "300-redefinitions.wanda", text: redefinitions(300, 100_000), result: "1 $" },
  { name: "30000-redefinitions.wanda", text: redefinitions(30_000, 500), result: "1 $" },
  { name: "short-calls.wanda", text: shortCalls, result: "1000000 $" },
  { name: "fib.woden", result: "[2178309]", peer: "fib.py", peerResult: "2178309" },
  { name: "loop.woden", result: "[12500002500000]" },
  { name: "pipeline.woden", result: "[153834111]" },
].map((workload) => ({ text: workload.text ?? read(workload.name), ...workload }));
