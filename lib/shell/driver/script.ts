// The script that a transcript's shell runs. It reads a line from descriptor 7, evaluates the command
// in it, and reports on descriptor 8. A command may have changed anything by then, so the script:
//
// - is one loop, parsed before any command runs, with a backslash before each name against aliases;
// - reaches built-ins only through one word, `builtin` or `command`, which it keeps from being a
//   function;
// - switches tracing off between commands, and unsets its variables before each.
//
// Each round of the loop does this:
//
//   1. Report on the last command, and read the request for the next (`askForCommand`).
//   2. Build one text from a preface, the command and a closing line (`step`).
//   3. Evaluate it. The preface puts back the options, functions and `$?` that the last command left.
//      The closing line stores the command's number, which is the proof that it ran to its end.
//
// A command that exits or is interrupted sets off a trap, which starts the loop again in a subshell.
import { noteLastPid } from "../processes.ts";
import { shellWord } from "../quoting.ts";
import { type Defence, DEFENCES, type ShellKind } from "./defences.ts";
import { SKIP_STATUS } from "./protocol.ts";

const SILENT = ">/dev/null 2>&1";

/** The script's variables, less the `wanda_` that each name starts with. */
const VARIABLES = [
  "line", // the request, which is evaluated to set the next three
  "id", // the command's number
  "do", // the command
  "trusts", // "yes" if no command up to this one can have shadowed a built-in
  "trusted", // the same, once the command has run
  "shadowed", // "yes" if a POSIX shell has a function named `command`
  "undo", // restores what `putAside` removed
  "options", // `$-` as the last command left it
  "last", // `$?` as the last command left it
  "step", // the text to evaluate
  "status", // the command's status, if it reached the closing line or a trap
  "end", // how it ended: see `Report`
  "lastpid", // the pid that the system gave out last
  "pid", // the shell or subshell that runs the loop
  "resume", // the traps' text
  "secret", // assigned only to mark text for `withoutDriver`
  "once", // the variable of a loop with one round
  "newline", // a newline and a single quote, which cannot stand in the script's own text
  "quote",
];

export interface DriverOptions {
  /** Starts each report, and brackets any text of ours that the shell may show. */
  secret: string;
  /** What TMPDIR is set to, unless it is set. */
  temporaryFolder: string;
  /** If so, stdin is an empty pipe rather than /dev/null, and nothing runs after an `exit`. */
  isOneScript: boolean;
}

export function driverScript(kind: ShellKind, options: DriverOptions): string {
  const defence = DEFENCES[kind];
  const serve = loop(defence, options);
  const start = [
    // The runner's pipes move to descriptors that commands are unlikely to use.
    "exec 7<&0 8>&1 2>&1 </dev/null",
    // These would show the script to a command that prints its variables.
    "unset BASH_EXECUTION_STRING ZSH_EXECUTION_STRING",
    `case \${TMPDIR-} in "") export TMPDIR=${shellWord(options.temporaryFolder)} ;; esac`,
    ...options.isOneScript ? [defence.readEmptyPipe] : [],
    `wanda_end=ready wanda_status=0 wanda_pid=$$ wanda_quote=\\'`,
    `wanda_resume='${resumption(defence, serve)}'`,
  ];
  return [...start, serve].join("; ");
}

/** Output less what `set -v`, `trap` or a syntax error has shown of the script. */
export function withoutDriver(output: string, secret: string): string {
  if (!output.includes(secret)) return output;
  const ours =
    `\\{(?:\\s|\\\\[nt])+wanda_secret=start-${secret}[^]*?wanda_secret=end-${secret}[^}]*\\}[^;\\n]*`;
  return output.replace(new RegExp(`(?:trap -- \\W*)?${ours}(?:; |\\n)`, "g"), "");
}

/** Runs commands until descriptor 7 ends. It has no single quote, so that it can stand in them. */
function loop(defence: Defence, options: DriverOptions): string {
  const { secret } = options;
  const { special, regular, putAside, evaluate, newline } = defence;
  const facts = "$wanda_end $wanda_last $wanda_options $wanda_lastpid ${wanda_pid-}";
  const exchange = `case $wanda_end in
  ready) ;;
  *) ${noteLastPid(regular)}
    ${regular}printf "\\n%s\\n" "${secret} ${facts}" >&8 ;;
esac
${regular}read -r wanda_line <&7`;
  const askForCommand = oneLine([
    // If the command did not reach our closing line, the status is that of the `eval`.
    "wanda_last=${wanda_status-$?} wanda_end=${wanda_end-left} wanda_shadowed=",
    // After a syntax error the preface has not run either, so keep what it should have restored.
    "case $wanda_end in unread) ;; *) wanda_options=$- wanda_undo= ;; esac",
    `case \${wanda_trusted-} in yes) ;; *) ${putAside} ;; esac`,
    `${special}set +xv`,
    // `wanda_resume` is set only in a shell's or subshell's first round, so a user's trap stays.
    `case \${wanda_resume+set} in set) ${traps(defence, options)} ;; esac`,
    defence.exchange?.(exchange) ?? exchange,
  ]);
  const prepare = oneLine([
    `${special}unset wanda_status wanda_trusted wanda_resume; wanda_end=unread`,
    ...step(defence, secret),
  ]);
  const next = `${askForCommand} && ${newline} && ${special}eval "$wanda_line" && { ${prepare}; }`;
  // The inner loop is there to be what a stray `break` leaves.
  const run = `for wanda_once in 1; do ${oneLine([evaluate])}; done`;
  return `while { ${next}; } ${SILENT}; do ${run}; done`;
}

/** Puts the text to evaluate in `wanda_step`: a preface, the command, and a closing line. */
function step({ special, clear }: Defence, secret: string): string[] {
  const append = (text: string): string => `wanda_step="\${wanda_step}${text}"`;
  const when = (value: string, pattern: string, text: string): string =>
    `case ${value} in ${pattern}) ${append(text)} ;; esac`;
  const [start, end] = brackets(secret);
  // `_` comes last because bash keeps a command's last word in `$_`.
  const variables = `${VARIABLES.map((name) => `wanda_${name}`).join(" ")} _`;
  return [
    `wanda_step="${start}; ${later(`${special}unset ${variables}`)}"`,
    when("$wanda_options", "*v*", later(`; ${special}set -v`)),
    when("$wanda_options", "*x*", later(`; ${special}set -x`)),
    when("$wanda_undo", "?*", "; $wanda_undo"),
    // A subshell gives `$?` back. The `&&` keeps that from being a failure under `set -e`.
    `case $wanda_last in 0) ${append("; ")} ;;`,
    `*) ${
      append(`; (${later(`${clear}; ${special}`)}exit $wanda_last); } ${SILENT} && { `)
    } ;; esac`,
    append(`case ${end} in esac; } ${SILENT}; `),
    // The command shares the preface's line, so that errors count its lines from 1. But where
    // `set -v` shows evaluated text, it starts with the next line.
    when("${BASH_VERSION+bash}$wanda_options", "bash*v*", "$wanda_newline"),
    append("$wanda_do$wanda_newline"),
    // The status is taken inside the `eval`, so that `set -e` sees only the command's own failures.
    append(`${start} ${later("wanda_status=$?")} wanda_end=$wanda_id`),
    append(` wanda_trusted=$wanda_trusts ${end}; } ${SILENT}`),
  ];
}

/**
 * Sets the traps for a command that exits, or that the runner interrupts with USR1. A subshell inherits
 * no traps and must set them again. So each trap holds `wanda_resume` twice: as code to run, and as
 * text to assign, since the variable itself is unset while commands run.
 */
function traps({ special, clear }: Defence, { secret, isOneScript }: DriverOptions): string {
  const [start, end] = brackets(secret);
  const trap = (then: string, signal: string): string =>
    `${special}trap "${start} ${later("wanda_status=$?")} wanda_pid=$wanda_pid ` +
    `wanda_quote=\\\\$wanda_quote wanda_resume=$wanda_quote$wanda_resume$wanda_quote; ` +
    `$wanda_resume; ${later(then)}${end}; } ${SILENT}" ${signal}`;
  const onSignal = trap(`${clear}; ${special}exit; `, "USR1");
  return isOneScript ? onSignal : `${trap("", "EXIT")}; ${onSignal}`;
}

/**
 * What the traps do. A shell that is exiting cannot be stopped, but a subshell of it has all its
 * variables and functions, so the loop goes on there. The traps do nothing:
 *
 * - at `SKIP_STATUS`, after which no command may run;
 * - between commands, when `wanda_end` is set to anything but "unread";
 * - in any other process. Bash runs them in a background job that is killed just as it starts.
 */
function resumption({ special, clear }: Defence, serve: string): string {
  // `$$` does not change in a subshell, so a child is asked for its parent.
  const ownPid = String.raw`$(${clear}; ${special}exec /bin/sh -c "echo \$PPID")`;
  const subshell = `({ wanda_pid=${ownPid}; } ${SILENT}; ${serve}) >&8 2>&8 </dev/null`;
  return `case \${wanda_end-unread}:$wanda_status in *:${SKIP_STATUS}) ;; ` +
    `unread:*) case ${ownPid} in "$wanda_pid") ` +
    `wanda_end=trapped; ${subshell}; ` +
    `case $? in ${SKIP_STATUS}) ${clear}; ${special}exit ${SKIP_STATUS} ;; esac ;; esac ;; esac`;
}

/**
 * What opens and ends a group that `withoutDriver` removes, for use in double quotes. The empty string
 * in each keeps the script's own copy from being found.
 */
function brackets(secret: string): [string, string] {
  return [`{ wanda_secret=start-""${secret}`, `wanda_secret=end-""${secret}`];
}

/** Some shells add the lines of the script to the line numbers in a command's errors. */
function oneLine(lines: string[]): string {
  return lines.join("\n").replace(/( in|;;|then)\n/g, "$1 ").replaceAll("\n", "; ");
}

/** Text for a double-quoted string, which is to mean something only when that string is run. */
function later(text: string): string {
  return text.replace(/[\\$"]/g, "\\$&");
}
