// The oracle for transcripts: the same commands in a plain script.
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { exec, fenced, inFolder } from "../../support/command.ts";
import { oneWordOf, samples, template, weighted } from "../../support/property.ts";
import { SHELLS } from "../../support/shells.ts";

const REGULAR = "read command builtin printf echo test true kill wait cd type unalias declare";
/** Only bash and zsh let a function have these names. */
const SPECIAL = "[ eval set unset trap export exec exit return break : shift";

const alone = (arbitrary) => arbitrary.map((command) => [command]);

/** Runs of commands that neither end the shell nor make it complain, whatever came before. */
const common = weighted(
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

const mocking = (names) =>
  weighted(
    [6, alone(template`${oneWordOf(names)}() { /bin/echo "mine: $*"; }`)],
    [2, alone(template`alias "${oneWordOf(`${REGULAR} ${SPECIAL}`)}=${oneWordOf("a1 a2")}"`)],
    [2, alone(template`${oneWordOf("echo printf command builtin true")} echo word`)],
    [13, common],
  );

/** Jobs need the real `kill` and `wait`, and their traces would come at any time. */
const signalling = weighted(
  [2, common.filter(([command]) => command !== "set -x")],
  [
    3,
    fc.constantFrom(
      ["trap"],
      ["(trap)"],
      ["trap - HUP TERM"],
      ['kill -s USR2 "$$"', "/bin/echo after"],
      ["trap 'n=7' USR1", 'kill -s USR1 "$$"', "/bin/echo $n", "trap - USR1"],
      ["/bin/sh -c 'exit 5' &", "n=$((n + 1))", 'wait "$!"', "/bin/echo $?"],
      ["/bin/echo late >|late &", "wait", "/bin/cat late"],
      // Once bash has listed its traps, it can lose any other signal to a new job, in a script too.
      [
        "/bin/sleep 60 >/dev/null 2>&1 &",
        'kill -0 "$!"',
        '{ kill -s KILL "$!"; wait "$!"; } 2>/dev/null',
      ],
    ),
  ],
);

/** An alias is expanded in a function's name too, which zsh refuses. */
const definesNoAlias = (command, i, all) =>
  !all.slice(0, i).some((earlier) => earlier.startsWith(`alias "${command.split("()")[0]}=`));

const START = `n=0; PS4='+ '; a1() { /bin/echo one; }; a2() { n=2; }; trap '/bin/echo caught' USR2
case \${BASH_VERSION+bash} in bash) shopt -s expand_aliases ;; esac`;
const BASH_TRAPS = [["trap '/bin/echo debug' DEBUG", "n=$n"], ["trap '/bin/echo err' ERR"]];

const LAST = `trap '/bin/echo "$n" >|"$TESTDIR/$TESTFILE.left"' EXIT`;

/** Errors start with the script's name, and bash repeats a trace's `+` for each level of `eval`. */
const plain = (output) => output.replace(/^.*(?=not found)/gm, "").replace(/\++ /g, "+ ");

for (const { name, base, script } of SHELLS) {
  const mocks = mocking(["bash", "zsh"].includes(base) ? `${REGULAR} ${SPECIAL}` : REGULAR);
  const generate = (snippet, ...last) =>
    samples(fc.array(snippet, { minLength: 8, maxLength: 24, size: "max" }), 20, 6)
      .map((runs) => [START, ...runs.flat().filter(definesNoAlias), ...last]);
  const transcripts = [
    ...generate(
      base === "bash" ? weighted([15, mocks], [1, fc.constantFrom(...BASH_TRAPS)]) : mocks,
    ),
    ...generate(signalling, LAST),
  ];
  const documents = transcripts.map((commands, i) => [
    `${i}.md`,
    fenced(commands.map((each) => `$ ${each.replaceAll("\n", "\n> ")}`).join("\n"), "console test"),
  ]);

  // Nothing stands between the script's commands. To see which gave what, it is cut off at several lengths.
  inFolder(`in ${name}, commands do what they do in a plain script`, {
    ...Object.fromEntries(documents),
    shell: script,
  }, async ({ wanda, cwd, write, read }) => {
    const { stdout } = await wanda([
      "spec",
      "--allow-shell",
      "--reporter=json",
      "--shell=./shell",
      ".",
    ]);
    const byFile = Map.groupBy(JSON.parse(stdout).results, ({ file }) => file);
    for (const [i, commands] of transcripts.entries()) {
      for (const length of [1 / 3, 2 / 3, 1].map((share) => Math.ceil(share * commands.length))) {
        const text = commands.slice(0, length).join("\n");
        write("plain.sh", `exec 2>&1\n${text}\n`);
        const env = { TESTDIR: cwd, TESTFILE: String(i) };
        const { stdout, code } = await exec([`${cwd}/shell`, "plain.sh"], { cwd, env });
        const results = byFile.get(`${i}.md`).slice(0, length);
        const output = results.map(({ actual, message }) => actual ?? message).join("");
        assertEquals([plain(output), results.at(-1).exitStatus ?? 0], [plain(stdout), code], text);
      }
      if (commands.includes(LAST)) assertEquals(read(`${i}.md.left`), read(`${i}.left`));
    }
  });
}
