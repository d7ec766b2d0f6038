// The laws: after recording, the run is green. After any edit that only moves tests, it is still green.
// After a verdict changes, it is red.
import { assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { eventually, fenced, inFolder } from "../../support/command.ts";
import { oneWordOf, samples } from "../../support/property.ts";
import { TEST_KINDS } from "../../support/test_kinds.ts";

const TEST_NUMBERS = 5;

/** Where a test stands. Few numbers for many tests make equal ones. */
const place = fc.record({
  file: oneWordOf("a.doc sub/b.doc"),
  heading: oneWordOf('A B "C" <<<<<<<'),
  rank: fc.nat(9),
  isSpaced: fc.boolean(),
});
const suites = samples(
  fc.record({
    tests: fc.array(fc.record({ number: fc.nat(TEST_NUMBERS - 1), before: place, after: place }), {
      minLength: 2,
      maxLength: 7,
    }),
    failing: fc.subarray([...Array(TEST_NUMBERS).keys()]),
    flipped: fc.nat(),
  }),
  30,
  5,
);

for (const kind of TEST_KINDS) {
  inFolder(`${kind.name}: a baseline keeps its laws`, { ...kind.files }, async (folder) => {
    const { wanda, write, read, cwd } = folder;
    const answer = (number, fails) => write(`answers/${number}`, fails ? "no\n" : "ok\n");
    const run = (...flags) =>
      wanda([...kind.args, "--strict", "--baseline=known", ...flags, "a.doc", "sub/b.doc"]);

    function arrange(tests, when) {
      for (const file of ["a.doc", "sub/b.doc"]) {
        const own = tests.filter((test) => test[when].file === file)
          .sort((a, b) => a[when].rank - b[when].rank);
        const blocks = own.map(({ number, [when]: { heading, isSpaced } }) => {
          const lines = kind.test(`cat '${cwd}/answers/${number}'`, ["ok"]);
          const spacing = isSpaced && kind.isFenced ? [""] : [];
          return [`# ${heading}`, ...kind.block([...lines, ...spacing])];
        });
        write(file, kind.document(blocks));
      }
    }

    // Each suite is recorded over the baseline of the one before.
    for (const suite of suites) {
      const { tests, failing, flipped } = suite;
      const assertStatus = async (status, ...flags) => {
        const { code, stdout, stderr } = await run(...flags);
        assertEquals(code, status, `${JSON.stringify(suite)}\n${read("known")}${stdout}${stderr}`);
        return stdout;
      };
      for (let number = 0; number < TEST_NUMBERS; number++) {
        answer(number, failing.includes(number));
      }
      arrange(tests, "before");
      await assertStatus(0, "--record-baseline");
      const recorded = read("known");
      const failures = tests.filter(({ number }) => failing.includes(number)).length;
      assertEquals(recorded.split("\n").length - 2, failures);
      await assertStatus(0);

      const { number } = tests[flipped % tests.length];
      answer(number, !failing.includes(number));
      assertMatch(await assertStatus(1), /^FAIL /);
      answer(number, failing.includes(number));

      arrange(tests, "after");
      await assertStatus(0);
      assertEquals(read("known"), recorded);
    }
  });
}

inFolder("of two first recordings at once, the later is refused", {
  "a.md": fenced(
    '$ touch "$TESTDIR/waiting"; until [ -e "$TESTDIR/known" ]; do sleep 0.05; done; false',
    "console test",
  ),
  "b.md": fenced("$ false", "console test"),
}, async ({ start, wanda, list, read }) => {
  const args = ["spec", "--allow-shell", "--baseline=known", "--record-baseline"];
  const slow = start([...args, "a.md"]);
  await eventually(() => list().includes("waiting"));
  assertEquals((await wanda([...args, "b.md"])).code, 0);
  const { code, stderr } = await slow.ended();
  assertEquals([code, stderr], [
    2,
    "wanda: cannot write known: the file changed while its tests ran\n",
  ]);
  assertEquals(list(), ["a.md", "b.md", "known", "waiting"]);
  assertMatch(read("known"), /"b.md"/);
});

inFolder("nothing is recorded after an interrupt", {
  "a.md": fenced('$ false\n$ touch "$TESTDIR/waiting"; sleep 600', "console test"),
}, async ({ start, list }) => {
  const process = start(["spec", "--allow-shell", "--baseline=known", "--record-baseline", "a.md"]);
  await eventually(() => list().includes("waiting"));
  process.child.kill("SIGINT");
  assertEquals([(await process.ended()).code, list()], [130, ["a.md", "waiting"]]);
});
