// Makes a test of each case. README.md gives their format.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { existsSync } from "node:fs";
import { exec, inFolder, isAlive } from "../command.ts";
import { parseCases } from "./parse.ts";

export const SUFFIX = "_cases.md";
const TOTAL = /(\d+) passed, (\d+) failed(?:.*?(\d+) skipped)?/g;

/** The texts of the folder's files whose names end so, by name. */
function filesIn(folder, suffix = "") {
  const names = Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
  const chosen = names.filter((name) => name.endsWith(suffix));
  return new Map(chosen.map((name) => [name, Deno.readTextFileSync(`${folder}/${name}`)]));
}

export function runCasesIn(folder) {
  const fixtures = filesIn(`${import.meta.dirname}/fixtures`);
  for (const [file, text] of filesIn(folder, SUFFIX)) {
    for (const { name, steps } of parseCases(`${folder}/${file}`, text, fixtures)) {
      inFolder(`${file.slice(0, -SUFFIX.length)}: ${name}`, {}, (each) => runSteps(steps, each));
    }
  }
}

export async function runSteps(steps, folder) {
  const written = new Map();
  let cwd, stdin, result;
  for (const step of steps) {
    switch (step.kind) {
      case "file":
        folder.write(step.name, step.text);
        written.set(step.name, step.text);
        break;
      case "stdin":
        stdin = step.text;
        break;
      case "cd":
        cwd = folder.path(step.name);
        break;
      case "shell": {
        const { code, stderr } = await exec(["sh", "-c", step.command], { cwd: cwd ?? folder.cwd });
        assertEquals(code, 0, stderr);
        break;
      }
      case "wanda": {
        const env = step.env && withFolder(step.env, folder.cwd);
        result = await folder.wanda(step.args, { stdin, env, ...cwd && { cwd } });
        stdin = undefined;
        break;
      }
      case "check":
        check(step, result, folder, written);
    }
  }
}

function withFolder(env, cwd) {
  const entries = Object.entries(env);
  return Object.fromEntries(entries.map(([name, value]) => [name, value.replace("$FOLDER", cwd)]));
}

function check({ field, value, name }, { code, stdout, stderr }, { read, path }, written) {
  const said = stdout + stderr;
  const [, passed, failed, skipped = passed && 0] = [...said.matchAll(TOTAL)].at(-1) ?? [];
  const numbers = { status: code, passed, failed, skipped };
  switch (field) {
    case "stdout":
      return assertEquals(stdout.replace(/\n$/, ""), value);
    case "says":
      return assertMatch(said, value);
    case "never":
      return assert(!value.test(said), `${value} is in:\n${said}`);
    case "has":
      return assertMatch(read(name), value);
    case "after":
      return assertEquals(read(name), value);
    case "unchanged":
      return assertEquals(read(value), written.get(value));
    case "absent":
      return assert(!existsSync(path(value)), `${value} exists`);
    case "ended":
      return assert(!isAlive(read(value)), `the process in ${value} is alive`);
    default:
      return assertEquals(Number(numbers[field]), value, `${field} is not ${value}:\n${said}`);
  }
}
