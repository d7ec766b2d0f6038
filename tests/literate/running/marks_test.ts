import { assertEquals, assertMatch } from "@std/assert";
import { fenced, inFolder } from "../../support/command.ts";

const SPEC = ["spec", "--allow-shell"];

inFolder("a transcript's stale xfail fails again when it is run again", {
  "a.md": fenced("$ true\n$ true", "console test xfail"),
}, async ({ wanda }) => {
  const { stdout } = await wanda([...SPEC, "a.md"]);
  assertEquals((await wanda(/run it again: wanda (.*)/.exec(stdout)[1].split(" "))).stdout, stdout);
});

inFolder("a skipped command is not run for those after it", {
  "a.md": fenced("$ x=1", "console test") + fenced("$ x=2", "console test skip") +
    fenced("$ echo $x\n1", "console test") + fenced("$ false", "console test xfail=sh"),
}, async ({ wanda }) => {
  assertMatch(
    (await wanda([...SPEC, "--strict", "a.md"])).stdout,
    /\n2 passed, 0 failed, 2 skipped\n$/,
  );
});

inFolder("an xfail fence that runs only in part may yet fail, so what ran passes", {
  "a.md": fenced("$ true\n$ false", "console test xfail"),
}, async ({ wanda }) => {
  assertEquals((await wanda([...SPEC, "a.md:2"])).stdout, "1 passed, 0 failed\n");
});
