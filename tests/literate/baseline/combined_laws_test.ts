// Two laws, on documents that mix all kinds of test: a known failure excuses only itself, and no entry is
// idle in silence. The oracle is the same run with no marks and no baseline.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { inFolder } from "../../support/command.ts";
import { oneWordOf, samples } from "../../support/property.ts";
import { CRAM_COMMAND, EXAMPLE, REPL_INPUT, SHELL_COMMAND } from "../../support/test_kinds.ts";

const NUMBERS = [0, 1, 2];
/** Shell transcripts and cram files have only the first. */
const IMPLEMENTATIONS = ["one", "two"];

const PRAGMAS = IMPLEMENTATIONS.map((name) =>
  `<!-- -> Functionality "s" is implemented as "${name}" by shell command "AS=${name} sh" -->
<!-- -> Functionality "r" is implemented as "${name}" by REPL "AS=${name} sh r.sh" with prompt "r> " -->\n`
).join("");

/** A wrong answer may hold a prompt, and after that the right answer. */
const RIGHT = ["echo ok", "sleep 0.02; echo ok"];
const WRONG = ["echo no", "sleep 0.02; echo no", "printf 'no\\nr> '; echo ok"];
const answers = fc.array(fc.constantFrom(...RIGHT, ...WRONG), { minLength: 6, maxLength: 6 });

const suiteOf = (kinds) =>
  fc.record({
    tests: fc.array(
      fc.record({
        kind: fc.constantFrom(...kinds),
        number: fc.constantFrom(...NUMBERS),
        file: oneWordOf("a b"),
        heading: oneWordOf("A B"),
        isRecorded: fc.boolean(),
        mark: fc.constantFrom("", "", " xfail", " xfail=one"),
        /** What happens to it when the documents are edited. */
        edit: oneWordOf("none none none split reword-heading reword-test delete"),
      }),
      { minLength: 4, maxLength: 8 },
    ),
    renamed: fc.subarray(["a", "b"]),
    before: answers,
    after: answers,
  });

function edited({ tests, renamed }) {
  return tests.filter(({ edit }) => edit !== "delete").map((test) => ({
    ...test,
    file: test.edit === "split" ? "new" : renamed.includes(test.file) ? `${test.file}2` : test.file,
    heading: test.edit === "reword-heading" ? "C" : test.heading,
    comment: test.edit === "reword-test" ? " # reworded" : "",
  }));
}

/** Writes the documents and the answers, and gives the tests in the order of a report, with their places. */
function arrange({ write, cwd, path }, tests, scripts, { hasMarks = false } = {}) {
  scripts.forEach((script, i) => write(`answers/${IMPLEMENTATIONS[i % 2]}${i >> 1}`, script));
  write("docs/.keep", "");
  Deno.removeSync(path("docs"), { recursive: true });
  const placed = [];
  for (const [file, own] of Map.groupBy(tests, ({ file }) => file)) {
    const name = `docs/${file}.${own[0].kind === CRAM_COMMAND ? "t" : "md"}`;
    const lines = [];
    for (const test of own) {
      const { kind, number, heading, comment = "", mark } = test;
      const block = kind.block(
        kind.test(`. "${cwd}/answers/\${AS-one}${number}"${comment}`, ["ok"]),
      );
      if (hasMarks) block[0] += mark;
      lines.push(`# ${heading}`, "");
      placed.push({ ...test, place: `${name}:${lines.length + (kind.isFenced ? 2 : 1)}` });
      lines.push(...block, "");
    }
    write(name, lines.join("\n"));
  }
  return placed;
}

async function resultsOf({ wanda }, placed, ...args) {
  const { stdout, stderr } = await wanda([...placed[0].kind.args, "--reporter=json", ...args]);
  const results = JSON.parse(stdout).results.map((result) => {
    const test = placed.find(({ place }) => place === `${result.file}:${result.line}`);
    const text = [test.kind.name, test.number, test.comment ?? "", result.implementation].join();
    return { ...result, test, text };
  });
  return { results, warnings: stderr.match(/^known:\d+:1: warning/gm)?.length ?? 0 };
}

const FILES = { ...REPL_INPUT.files, "impl.md": PRAGMAS };
const MARKDOWN_KINDS = [EXAMPLE, SHELL_COMMAND, REPL_INPUT, REPL_INPUT];

inFolder("marking some tests changes no other's verdict", FILES, async (folder) => {
  for (const { tests, before } of samples(suiteOf(MARKDOWN_KINDS), 12, 2)) {
    const run = (hasMarks) =>
      resultsOf(folder, arrange(folder, tests, before, { hasMarks }), "impl.md", "docs");
    const [plain, marked] = [await run(false), await run(true)];
    marked.results.forEach(({ test, implementation, status, actual }, i) => {
      const isMarked = test.mark === " xfail" || test.mark === ` xfail=${implementation}`;
      const unmarked = plain.results[i].status;
      assertEquals(status, isMarked ? { passed: "failed", failed: "skipped" }[unmarked] : unmarked);
      assertEquals(actual, plain.results[i].actual);
    });
  }
});

for (const [name, kinds] of [["Markdown", MARKDOWN_KINDS], ["cram", [CRAM_COMMAND]]]) {
  inFolder(
    `${name}: an entry excuses only its test, and is never idle in silence`,
    FILES,
    async (folder) => {
      const declarations = name === "cram" ? [] : ["impl.md"];
      for (const suite of samples(suiteOf(kinds), 24, 4)) {
        const tests = edited(suite);
        const chosen = arrange(folder, suite.tests, suite.before).filter((test) => test.isRecorded);
        if (chosen.length === 0 || tests.length === 0) continue;
        folder.write("known", "");
        const some = [...declarations, ...chosen.map(({ place }) => place), "--baseline=known"];
        const recording = await resultsOf(folder, chosen, ...some, "--record-baseline");
        const entries = recording.results.filter(({ status }) => status === "skipped");
        assertEquals(await resultsOf(folder, chosen, ...some), recording);

        const placed = arrange(folder, tests, suite.after);
        const plain = await resultsOf(folder, placed, ...declarations, "docs");
        const known = await resultsOf(folder, placed, ...declarations, "docs", "--baseline=known");
        const unused = entries.map(({ text }) => text);
        const context = JSON.stringify(suite) + folder.read("known");
        known.results.forEach(({ status, actual, text }, i) => {
          assertEquals(actual, plain.results[i].actual, context);
          if (status === plain.results[i].status) return;
          assertEquals(
            status,
            { passed: "failed", failed: "skipped" }[plain.results[i].status],
            context,
          );
          assert(unused.includes(text), context);
          unused.splice(unused.indexOf(text), 1);
        });
        assertEquals(known.warnings, unused.length, context);
      }
    },
  );
}
