import { assert, assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { parseSpec, runSpec } from "../../../mod.ts";
import { fenced, inFolder, isAlive, ROOT } from "../../support/command.ts";
import { joined, oneWordOf, samples, weighted } from "../../support/property.ts";

const SPEC = ["spec", "--allow-shell", "--reporter=json", "a.md"];
const [PROMPT, MORE] = ["λ> ", "… "];
const pragma = (command, kind = "REPL") =>
  `<!-- -> Functionality "r" is implemented by ${kind} "${command}" with prompt "${PROMPT}" and "${MORE}" -->\n\n`;
const resultsOf = async (run) => JSON.parse((await run).stdout).results;

const answer = joined(
  weighted(
    [8, oneWordOf("a b é 😀 λ > \n \n \n")],
    [3, fc.constantFrom(" ", "\t", "[1]", "# ", "$ ", "...", "```", " (re)", `a${MORE}`)],
    [1, fc.constantFrom(`\n${PROMPT}a`, `${MORE}a`)],
  ),
  6,
  0,
  "",
);
const cutting = fc.array(
  fc.record({ size: fc.integer({ min: 1, max: 4 }), isError: fc.boolean(), pause: fc.nat(2) }),
  {
    minLength: 1,
  },
);
const exchanges = samples(
  fc.record({ answers: fc.array(answer, { minLength: 1, maxLength: 2 }), cutting }),
  150,
  40,
);

/** A cut just after a prompt that starts a line cannot be told from the end, by anyone. Nor is one made. */
function chunksOf(text, cutting) {
  const bytes = new TextEncoder().encode(text);
  const chunks = [];
  for (let start = 0, i = 0; start < bytes.length; i++) {
    let end = start + cutting[i % cutting.length].size;
    if (/(λ> |(^|\n)… )$/.test(new TextDecoder().decode(bytes.subarray(0, end)))) end++;
    chunks.push({ ...cutting[i % cutting.length], bytes: [...bytes.subarray(start, end)] });
    start = end;
  }
  return chunks;
}

for (const kind of ["REPL", "echoing REPL"]) {
  const entries = [chunksOf(`Welcome\n${PROMPT}`, exchanges[0].cutting)];
  const ended = (text) => text.replace(/([^\n])$/, "$1\n");
  const tests = exchanges.map(({ answers, cutting }, n) => {
    const outputs = answers.map((text, i) =>
      i < answers.length - 1 || n % 6 > 0 ? ended(text) : text
    );
    const lines = outputs.map((output, i) => {
      const line = `${entries.length} ${kind === "REPL" ? "" : PROMPT}é`;
      const prompt = i < outputs.length - 1 ? MORE : PROMPT;
      const repeat = kind === "REPL"
        ? []
        : Array.from(`${line}\n`, (letter) => chunksOf(letter, cutting)).flat();
      entries.push([...repeat, ...chunksOf(output + prompt, cutting)]);
      return line;
    });
    return { input: PROMPT + lines.join(`\n${MORE}`), output: outputs.join("") };
  });

  inFolder(
    `${kind}: each input gets just its answer, however that is cut, and an update passes`,
    {
      "entries.json": JSON.stringify(entries),
      "a.md": pragma(
        `'${Deno.execPath()}' run -R '${ROOT}tests/shell/transcripts/scripted_repl.ts' entries.json`,
        kind,
      ) +
        fenced(tests.map(({ input }) => input).join("\n"), "r"),
    },
    async ({ wanda }) => {
      const first = await resultsOf(wanda([...SPEC, "--update"]));
      assertEquals(first.map(({ actual }) => actual), tests.map(({ output }) => output));
      const readsAsInput = ({ output }) =>
        /^… |^λ> |^λ>$/.test(output) || /^λ>( |$)/m.test(output) || /^…(\n|$)/.test(output);
      assertEquals(
        (await resultsOf(wanda(SPEC))).map(({ status }) => status),
        tests.map((test) => readsAsInput(test) ? "failed" : "passed"),
      );
    },
  );
}

const TINY = `echo $$ >pid
while printf '${PROMPT}'; read -r line; do
  while [ "$line" = open ]; do printf '${MORE}'; read -r _; done
  eval "$line"
done`;

inFolder("an input that floods, hangs, dies or stays open fails alone", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh") + [
    ["yes", ""],
    ["printf 'other> '; sleep 600", "timeout=2"],
    ["kill -9 $$", ""],
    ["open", ""],
    [`exit 0\n${MORE}echo unsent`, ""],
  ].map(([input, label]) =>
    fenced(PROMPT + input, `r ${label}`) + fenced(`${PROMPT}echo a\na`, "r")
  ).join(""),
}, async ({ wanda }) => {
  const results = await resultsOf(wanda(SPEC));
  assertEquals(
    results.filter((_, i) => i % 2 === 1).map(({ status }) => status),
    Array(5).fill("passed"),
  );
  assertEquals(
    results.filter((_, i) => i % 2 === 0).map(({ message }) =>
      /16 MB|timed|ends|unfinished/.exec(message)[0]
    ),
    [
      "16 MB",
      "timed",
      "ends",
      "unfinished",
      "ends",
    ],
  );
});

inFolder("a REPL that ignores the end of its input is named, and does not outlive the run", {
  "r.sh": `${TINY}\nexec yes`,
  "a.md": pragma("sleep 0.3; sh %(document-folder)/r.sh") + fenced(`${PROMPT}echo a\na`, "r"),
}, async ({ wanda, read }) => {
  const { code, stderr } = await wanda(SPEC);
  assertMatch(stderr, /a.md:4:1: warning: the REPL did not leave/);
  assert(code === 0 && !isAlive(read("pid")));
});

inFolder("a REPL that cannot start, or is declared for other tests than there are, is named", {
  "a.md": pragma("./absent") + fenced(`${PROMPT}a`, "r"),
  "b.md": pragma("cat") + fenced("a\n===> a", "r"),
  "c.md": pragma("cat") + fenced(`Welcome\n  ${PROMPT}a`, "r"),
}, async ({ wanda }) => {
  const [{ message, stdout }] = await resultsOf(wanda(SPEC));
  assertMatch(message + stdout, /ended before its first prompt.*absent/);
  assertMatch(
    (await wanda(["spec", "--allow-shell", "b.md"])).stderr,
    /b.md:4: "r" has only a REPL/,
  );
  assertMatch((await wanda(["spec", "c.md"])).stderr, /c.md:5:3: warning: this is not run/);
});

Deno.test("the library lists a REPL's inputs, and skips them", async () => {
  const spec = await parseSpec(
    fenced(`${PROMPT}a\n${MORE}b\n…\n# c\n[1]\nλ>`, "r") + pragma("cat"),
  );
  assertEquals(spec.tests.map(({ body, expected, prompt }) => [body, expected, prompt]), [
    ["a\nb\n", "# c\n[1]\n", PROMPT],
    ["", "", PROMPT],
  ]);
  assertEquals((await runSpec(spec, { implementations: { r: () => "" } })).skipped, 2);
});

inFolder("the second prompt counts only at the start of a line", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh") +
    fenced(`${PROMPT}printf 'Loading${MORE}'; sleep 0.4; echo done\nLoading${MORE}done`, "r"),
}, async ({ wanda }) => {
  assertEquals((await resultsOf(wanda(SPEC))).map(({ status }) => status), ["passed"]);
});
