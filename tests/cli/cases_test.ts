// Command lines with their right results, one JSON object a line in cases/.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { inFolder, isAlive, ROOT } from "../support/command.ts";

const FOLDER = `${ROOT}tests/cli/cases`;

for (const { name: set } of Deno.readDirSync(FOLDER)) {
  for (
    const each of Deno.readTextFileSync(`${FOLDER}/${set}`).trimEnd().split("\n").map(JSON.parse)
  ) {
    const files = Object.fromEntries(
      Object.entries(each.files ?? {})
        .map((
          [name, content],
        ) => [name, content.base64 ? Uint8Array.fromBase64(content.base64) : content]),
    );
    inFolder(`${set}: ${each.name}`, files, async ({ wanda, read, path, cwd }) => {
      for (const [name, target] of Object.entries(each.links ?? {})) {
        Deno.symlinkSync(target, path(name));
      }
      const env = each.env && JSON.parse(JSON.stringify(each.env).replaceAll("$FOLDER", cwd));
      const options = { stdin: each.stdin, env, ...each.cwd && { cwd: path(each.cwd) } };
      const { code, stdout, stderr } = await wanda(each.args, options);
      const said = stdout + stderr;
      const [, passed, failed, skipped = 0] =
        [...said.matchAll(/(\d+) passed, (\d+) failed(?:.*?(\d+) skipped)?/g)].at(-1) ?? [];
      const counts = { passed: +passed, failed: +failed, skipped: +skipped };
      const actual = { status: code, ...counts, stdout: stdout.replace(/\n$/, "") };
      for (const key in actual) if (key in each) assertEquals(actual[key], each[key], said);
      for (const pattern of each.says ?? []) assertMatch(said, new RegExp(pattern, "im"));
      for (const pattern of each.never ?? []) assert(!new RegExp(pattern, "im").test(said), said);
      for (const [name, text] of Object.entries(each.after ?? {})) {
        const content = await Promise.try(read, name).catch(() => null);
        assertEquals(content, text === true ? files[name] : text);
      }
      for (const [name, pattern] of Object.entries(each.afterLike ?? {})) {
        assertMatch(read(name), new RegExp(pattern));
      }
      if (each.ended) assert(!isAlive(read(each.ended)));
    });
  }
}
