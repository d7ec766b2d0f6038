// The oracle for transcripts: the same commands in a plain script.
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { exec, fenced, inFolder } from "../support/command.ts";
import { oneWordOf, samples, template, weighted } from "../support/property.ts";
import { SHELLS } from "../support/shells.ts";

const REGULAR = "read command builtin printf echo test true kill wait cd type unalias declare";
/** Only bash and zsh let a function have these names. */
const SPECIAL = "[ eval set unset trap export exec exit return break : shift";

const alone = (arbitrary) => arbitrary.map((command) => [command]);

/** Runs of commands that neither end the shell nor make it complain, whatever came before. */
const snippets = (names) =>
  weighted(
    [6, alone(template`${oneWordOf(names)}() { /bin/echo "mine: $*"; }`)],
    [2, alone(template`alias "${oneWordOf(`${REGULAR} ${SPECIAL}`)}=${oneWordOf("a1 a2")}"`)],
    [2, alone(template`${oneWordOf("echo printf command builtin true")} echo word`)],
    [3, alone(template`set ${oneWordOf("-a -u -f -C -x +x -x +a")}`)],
    [2, alone(template`IFS=${oneWordOf("0 '' w ';' \\' =")}`)],
    [
      8,
      fc.constantFrom(
        ["/bin/echo $?"],
        ["/bin/sh -c 'exit 7'", "/bin/echo $? $n"],
        ["n=$((n + 1))"],
        ["PATH=/absent"],
        ["set -e", "/bin/sh -c 'exit 1' && n=0", "! n=$n", "/bin/echo $?", "set +e"],
        ["trap '/bin/echo again' USR2"],
        ["/bin/sh -c 'kill -s USR2 $PPID'; n=$n"],
        ["trap '' HUP TERM"],
        ["(/bin/sleep 0; /bin/sh -c 'exit 3') >/dev/null 2>&1 &"],
        ["/bin/cat <<EOF\n$n 'a\"\n\n}\nEOF"],
        ["/bin/cat <<'A'; /bin/cat <<B\n$n \\\nA\n) é\nB"],
        ["for i in 1 2; do\n  /bin/echo $i >&2\ndone # it's done"],
        ["/bin/echo a \\\n  b &&\n/bin/echo c"],
        ["/usr/bin/printf '\\n\\nno end'"],
        ["/usr/bin/printf '\\r\\t\\033[0m\\n\\n'"],
        ["/bin/cat; /bin/echo 'two\nlines'"],
        ["/usr/bin/awk 'BEGIN { for (v in ENVIRON) if (v ~ /^(wanda_|WANDA_.?[0-9])/) print v }'"],
        ["# only a comment"],
        ["exec 2>/dev/null"],
      ),
    ],
  );

/** An alias is expanded in a function's name too, which zsh refuses. */
const definesNoAlias = (command, i, all) =>
  !all.slice(0, i).some((earlier) => earlier.startsWith(`alias "${command.split("()")[0]}=`));

const START = `n=0; PS4='+ '; a1() { /bin/echo one; }; a2() { n=2; }; trap '/bin/echo caught' USR2
case \${BASH_VERSION+bash} in bash) shopt -s expand_aliases ;; esac`;
const BASH_TRAPS = [["trap '/bin/echo debug' DEBUG", "n=$n"], ["trap '/bin/echo err' ERR"]];

/** It ends with the status that it prints, and so leaves `$?` as it was. */
const MARK = '#!/bin/sh\nprintf "\\n<%s>\\n" "$1" >&9; exit "$1"\n';

/** Errors start with the script's name, and bash repeats a trace's `+` for each level of `eval`. */
const plain = (output = "(the script has ended)") =>
  output.replace(/^.*(?=not found)/gm, "").replace(/^\++ /gm, "+ ");

for (const { name, script } of SHELLS) {
  const names = ["bash", "zsh"].includes(name) ? `${REGULAR} ${SPECIAL}` : REGULAR;
  const snippet = snippets(names);
  const transcripts = samples(
    fc.array(
      name === "bash" ? weighted([15, snippet], [1, fc.constantFrom(...BASH_TRAPS)]) : snippet,
      { minLength: 8, maxLength: 24, size: "max" },
    ),
    20,
  ).map((runs) => [START, ...runs.flat().filter(definesNoAlias)]);
  const files = Object.fromEntries(transcripts.flatMap((commands, i) => [
    [
      `${i}.md`,
      fenced(
        commands.map((each) => `$ ${each.replaceAll("\n", "\n> ")}`).join("\n"),
        "console test",
      ),
    ],
    [
      `${i}.sh`,
      `exec 9>&1 2>&1\n${
        commands.map((each) => `${each}\n{ ./mark "$?" && m=; } >/dev/null 2>&1\n`).join("")
      }`,
    ],
  ]));

  inFolder(`in ${name}, each command does what it does in a plain script`, {
    ...files,
    shell: script,
    mark: MARK,
  }, async ({ wanda, cwd }) => {
    const { stdout } = await wanda(
      ["spec", "--allow-shell", "--reporter=json", "--shell=./shell", "--timeout=10", "."],
    );
    const byFile = Map.groupBy(JSON.parse(stdout).results, ({ file }) => file);
    for (const [i, commands] of transcripts.entries()) {
      const parts = (await exec([`${cwd}/shell`, `${i}.sh`], { cwd })).stdout.split(/\n<(\d+)>\n/);
      byFile.get(`${i}.md`).forEach(({ actual, message, exitStatus = 0 }, j) =>
        assertEquals(
          [plain(actual ?? message), exitStatus],
          [plain(parts[2 * j]), Number(parts[2 * j + 1])],
          commands.slice(1, j + 1).join("\n"),
        )
      );
    }
  });
}
