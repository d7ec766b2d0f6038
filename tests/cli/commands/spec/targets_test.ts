import { assertEquals } from "@std/assert";
import { fenced, inFolder, totalOf } from "../../../support/command.ts";

inFolder("--ignore leaves out a file however it is reached, and a link alone", {
  "a.md": fenced("$\n===> $"),
  "old/b.md": fenced("$\n===> 1 $"),
}, async ({ wanda, path }) => {
  for (const [target, name] of [["old", "link"], [".", "self"], ["loop.md", "loop.md"]]) {
    Deno.symlinkSync(target, path(name));
  }
  const run = await wanda(["spec", "--ignore=./old/", "--ignore=self", ".", "old/b.md"]);
  assertEquals(totalOf(run), "1 passed, 0 failed, 1 warning");
  assertEquals(
    totalOf(await wanda(["spec", "--ignore=link,loop.md", "."])),
    "1 passed, 1 failed",
  );
});
