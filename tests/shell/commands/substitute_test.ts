import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  substitute,
  UnsafeSubstitution,
  whyUnsafe,
} from "../../../lib/shell/commands/substitute.ts";
import { exec, inFolder } from "../../support/command.ts";
import { succeeds } from "../../support/shells.ts";

const BODY = "%(test-body-text)";
const HOSTILE = `a  *; touch ran '"$(touch ran)" \`touch ran\` \\ $x }) #\n%(output-file)`;
const withBody = (command, body) =>
  substitute(command.replaceAll("@", BODY), new Map([[BODY, body]]));

/** The bash 3.2 of macOS cannot read a `case` inside `$( )`. */
const READ_CASES = ["sh", "bash"].filter((shell) =>
  succeeds([shell, "-c", "x=$(case x in x) echo 1;; esac)"])
);

inFolder("a variable stays text wherever it stands", {}, async ({ cwd, list }) => {
  for (
    const command of [
      "printf %s @",
      `printf %s "$(case x in (y) ;; x) printf %s @;; esac)"`,
      `printf %s "$(if true; then case x in x) printf %s '@';; esac; fi)"`,
      'printf %s "`printf %s @`"',
      "printf %s ${unset:-@}",
      'printf %s "${unset:-@}"',
      'printf %s "${unset:-"@"}"',
      'x=@@; printf %s "${x#@}"',
      "printf %s @ # it's @",
      'sh -c "printf %s @"',
      "sh -ec 'printf %s @'",
      `sh -c "printf %s '@'"`,
      `sh -c 'printf %s "@"'`,
      'env -i /bin/sh -c "printf %s \\"@\\"" 2>&1',
      `sh -c 'printf %s "$1"' name @`,
      `sh -c "sh -c 'printf %s @'"`,
      `true && sh -o nounset -c "cd $PWD; eval printf %s @"`,
      'bash --rcfile /dev/null -O extglob -c -o pipefail "printf %s @"',
      '${unset:-sh} -c "printf %s @"',
      '$(command -v sh) -c "printf %s @"',
      "eval printf %s @ >&1",
      'eval "printf %s @"',
      "trap 'printf %s @' EXIT",
    ]
  ) {
    for (const shell of command.includes("case") ? READ_CASES : ["sh", "bash"]) {
      const { stdout } = await exec([shell, "-c", withBody(command, HOSTILE)], { cwd });
      assertEquals([stdout, list()], [HOSTILE, []], `${shell}: ${command}`);
    }
  }
});

Deno.test("a script that is just a variable is meant to be run", async () => {
  for (const command of ["sh -c @", 'sh -c "@"', "eval @", "echo @ | sh"]) {
    assertEquals((await exec(["sh", "-c", withBody(command, "echo a; echo b")])).stdout, "a\nb\n");
  }
});

Deno.test("only a program's own name makes it a shell", async () => {
  const printed = async (program) => {
    const script = `PWD=/bin SHELL=sh; ${program} -c "printf %s. @"`;
    return (await exec(["sh", "-c", withBody(script, "a; b")])).stdout;
  };
  for (const shell of ["$PWD/sh", "$SHELL", "$(command -v sh)", "${X:-/bin/sh}"]) {
    assertEquals(await printed(shell), "a; b.");
  }
  for (const other of ["$PWD/squish", "$PWD/run.sh", "$SHELL/../calc", "$(which squish)"]) {
    assertEquals(
      withBody(`${other} -c "b @"`, "a").replace(other, "x"),
      withBody('x -c "b @"', "a"),
    );
  }
});

Deno.test("arithmetic takes only numbers and signs", async () => {
  assertEquals((await exec(["sh", "-c", withBody("echo $(((@) * 2))", "1 + 2")])).stdout, "6\n");
  assertThrows(() => withBody("echo $((@))", "a[$(touch ran)]"), UnsafeSubstitution);
});

Deno.test("where text cannot be made sure of, the command is refused", () => {
  for (
    const command of [
      "echo ${@}",
      "echo ${x:@}",
      "echo $'@'",
      "echo \\@",
      'echo "$@"',
      'echo `echo \\"@\\"`',
      'x="echo @"; eval "$x"',
      'echo "echo @" | sh',
      "echo echo @ | sh",
      'sh -c "echo $(printf %s @)"',
      "ssh host echo @",
    ]
  ) assert(whyUnsafe(command.replace("@", BODY)), command);
  assertEquals(whyUnsafe(`echo "<${BODY}>" | ./run --lang sh`), undefined);
  assertEquals(whyUnsafe('echo "cat %(test-body-file)" | sh'), undefined);
});
