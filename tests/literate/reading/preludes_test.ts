import { assertEquals } from "@std/assert";
import { parseSpec, runSpec } from "../../../mod.ts";
import { declared, fenced, inFolder, totalOf } from "../../support/command.ts";

const SPEC = ["spec", "--allow-shell"];

inFolder("one update fills in preludes and what follows them, with no output twice", {
  "a.md": declared("sh") + ["echo one", "echo two"].map((body) =>
    fenced(`${body}\n===>`, "c prelude")
  ).join("") +
    fenced("echo one\n===>", "c") + fenced("echo bad >&2; false\n===>", "c"),
}, async ({ wanda, read }) => {
  await wanda([...SPEC, "--update", "a.md"]);
  assertEquals(read("a.md").match(/^[=?].*/gm), ["===> one", "===> two", "===> one", "???> bad"]);
  assertEquals(totalOf(await wanda([...SPEC, "a.md"])), "4 passed, 0 failed");
});

Deno.test("a prelude's output may be a pattern, in the library too, and hides nothing else", async () => {
  const spec = await parseSpec(
    '<!-- -> Tests for functionality "F" -->\n' +
      fenced("id 7\n===> id * (glob)", "f prelude") + fenced("a\n===> a\n\nb\nc\n===> c", "f"),
  );
  const { results } = await runSpec(spec, { implementations: { F: (body) => body } });
  assertEquals(results.map(({ status }) => status), ["passed", "passed", "failed"]);
});

Deno.test("preludes add up within their sections, and marks apply in the library too", async () => {
  const test = (body, label = "") => fenced(`${body}\n===> x`, `f ${label}`);
  const spec = await parseSpec([
    '<!-- -> Functionality "f" is implemented by shell command "cat" -->\n',
    fenced("top", "f prelude"),
    "A\n=\n",
    test("a", "prelude"),
    fenced("other", "woden prelude"),
    "> # Quoted\n",
    "### Deep\n",
    fenced("deep", "f prelude"),
    fenced("1\n<=== i\n===> x\n<=== j\n===> x", "f skip=one"),
    "## Less deep\n",
    test("2", 'xfail="one, two"'),
    "# B\n",
    test("3", "xfail"),
  ].join("\n"));
  assertEquals(
    spec.tests.map(({ body }) => body.replaceAll("\n", " ")),
    ["top a", "top a deep 1", "top a deep 1", "top a 2", "top 3"],
  );
  const { results } = await runSpec(spec, {
    implementations: { f: { one: () => "x", two: () => "" } },
  });
  assertEquals(results.map(({ status }) => status[0]).join(""), "pfsfsffsfs");
});
