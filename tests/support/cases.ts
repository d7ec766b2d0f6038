// A case runs in an empty folder. It has a `name` and `args`, and any of these:
//
//   files, links              what the folder holds; a file is text, or { base64 }
//   cwd, stdin, env           `$FOLDER` in a variable stands for the folder
//   before                    earlier runs, each { args, edits }, whose results are not looked at
//   status, stdout            exactly, but for the last newline
//   passed, failed, skipped   the counts in the report's total
//   says, never               regular expressions for stdout and stderr together
//   after, afterLike          files afterwards: text, true for unchanged or null for absent; or a pattern
//   ended                     a file with the id of a process that must have ended
import { assert, assertEquals, assertMatch } from "@std/assert";
import { inFolder, isAlive } from "./command.ts";

const TOTAL = /(\d+) passed, (\d+) failed(?:.*?(\d+) skipped)?/g;

export function runCase(file, each) {
  const files = {};
  for (const [name, content] of Object.entries(each.files ?? {})) {
    files[name] = content.base64 ? Uint8Array.fromBase64(content.base64) : content;
  }

  inFolder(`${file}: ${each.name}`, files, async ({ wanda, read, write, path, cwd }) => {
    for (const [name, target] of Object.entries(each.links ?? {})) {
      Deno.symlinkSync(target, path(name));
    }
    for (const { args, edits = {} } of each.before ?? []) {
      await wanda(args);
      for (const [name, text] of Object.entries(edits)) write(name, text);
    }
    const env = each.env && JSON.parse(JSON.stringify(each.env).replaceAll("$FOLDER", cwd));
    const options = { stdin: each.stdin, env, ...each.cwd && { cwd: path(each.cwd) } };
    assertOutput(each, await wanda(each.args, options));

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

function assertOutput(each, { code, stdout, stderr }) {
  const said = stdout + stderr;
  const [, passed, failed, skipped = 0] = [...said.matchAll(TOTAL)].at(-1) ?? [];
  const counts = { passed: +passed, failed: +failed, skipped: +skipped };
  const actual = { status: code, ...counts, stdout: stdout.replace(/\n$/, "") };
  for (const key in actual) if (key in each) assertEquals(actual[key], each[key], said);
  for (const pattern of each.says ?? []) assertMatch(said, new RegExp(pattern, "im"));
  for (const pattern of each.never ?? []) assert(!new RegExp(pattern, "im").test(said), said);
}
