// The law: each input gets just its own answer, however the REPL splits and delays its writes.
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { fenced, inFolder, ROOT } from "../../../support/command.ts";
import { joined, oneWordOf, samples, weighted } from "../../../support/property.ts";

const SCRIPTED = `${ROOT}tests/shell/transcripts/repl/scripted_repl.ts`;
const [PROMPT, MORE] = ["λ> ", "… "];
const INPUTS_IN_A_DOCUMENT = 10;

const answer = joined(
  weighted(
    [8, oneWordOf("a b é 😀 λ > \n \n \n")],
    [3, fc.constantFrom(" ", "\t", "[1]", "# ", "$ ", "...", "```", " (re)", `a${MORE}`)],
    [2, fc.constantFrom(`\n${PROMPT}a`, `a${PROMPT}`, `${MORE}a`, `\n${MORE}a`)],
  ),
  6,
  0,
  "",
);
const write = fc.record({
  size: fc.integer({ min: 1, max: 4 }),
  isError: fc.boolean(),
  pause: fc.nat(2),
});
const exchanges = samples(
  fc.record({
    answers: fc.array(answer, { minLength: 1, maxLength: 2 }),
    writes: fc.array(write, { minLength: 1 }),
  }),
  200,
  40,
);

// Where a prompt is believed at once, output that pauses just after text like a prompt would be taken
// for a whole answer, so no pause is made there. That is before an input's last line, and for a second prompt with nothing before it.
const ANY_PROMPT = /(λ> |(^|\n)… )$/;
const BARE_SECOND_PROMPT = /^… $/;

function split(text, writes, uncut) {
  const bytes = new TextEncoder().encode(text);
  const chunks = [];
  for (let start = 0, i = 0; start < bytes.length; i++) {
    let end = start + writes[i % writes.length].size;
    if (uncut.test(new TextDecoder().decode(bytes.subarray(0, end)))) end++;
    chunks.push({ ...writes[i % writes.length], bytes: [...bytes.subarray(start, end)] });
    start = end;
  }
  return chunks;
}

/** The inputs with their answers, and what the REPL writes for each line, by its number. */
function script(echoes) {
  const entries = [split(`Welcome\n${PROMPT}`, exchanges[0].writes, ANY_PROMPT)];
  const tests = exchanges.map(({ answers, writes }, n) => {
    let output = "";
    const lines = answers.map((text, i) => {
      const isLast = i === answers.length - 1;
      const own = isLast && n % 3 === 0 ? text : text.replace(/([^\n])$/, "$1\n");
      const line = `${entries.length} ${echoes ? PROMPT : ""}é`;
      const echo = echoes ? [...`${line}\n`].flatMap((letter) => split(letter, writes, /^$/)) : [];
      const reply = isLast
        ? split(own + PROMPT, writes, BARE_SECOND_PROMPT)
        : split(own + MORE, writes, ANY_PROMPT);
      entries.push([...echo, ...reply]);
      output += own;
      return line;
    });
    return { input: PROMPT + lines.join(`\n${MORE}`), output };
  });
  return { entries, tests };
}

const readsAsInput = (output) => /^(… |…\n|…$)/.test(output) || /^λ>( |$)/m.test(output);

for (const kind of ["REPL", "echoing REPL", "terminal REPL", "echoing terminal REPL"]) {
  const { entries, tests } = script(kind.includes("echoing"));
  const files = {
    "entries.json": JSON.stringify(entries),
    "docs/repl.md": `<!-- -> Functionality "r" is implemented by ${kind} ` +
      `"'${Deno.execPath()}' run -R '${SCRIPTED}' entries.json" with prompt "${PROMPT}" and "${MORE}" -->`,
  };
  const groups = Map.groupBy(tests, (_, i) => Math.floor(i / INPUTS_IN_A_DOCUMENT));
  for (const [number, own] of groups) {
    const text = own.map(({ input }) => `${input}\nwrong`).join("\n");
    files[`docs/${String(number).padStart(5, "0")}.md`] = fenced(text, "r");
  }

  inFolder(
    `${kind}: each input gets just its answer, and an update passes`,
    files,
    async ({ wanda }) => {
      const run = async (...flags) => {
        const args = ["spec", "--allow-shell", "--reporter=json", "--jobs=2", ...flags, "docs"];
        return JSON.parse((await wanda(args)).stdout).results;
      };
      const outputs = tests.map(({ output }) => output);
      assertEquals((await run("--update")).map(({ actual }) => actual), outputs);
      assertEquals(
        (await run()).map(({ status, actual }) => [status, actual]),
        outputs.map((output) => [readsAsInput(output) ? "failed" : "passed", output]),
      );
    },
  );
}
