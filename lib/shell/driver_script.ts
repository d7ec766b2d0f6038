// The script that a transcript's shell runs. It reads a line from descriptor 7, evaluates the command
// in it, and reports on descriptor 8. A command may have changed anything by then, so the script:
//
// - is one loop, parsed before any command runs, with a backslash before each name against aliases;
// - reaches built-ins only through one word, `builtin` or `command`, which it keeps from being a
//   function;
// - switches tracing off between commands, and unsets its variables before each.
import { noteLastPid } from "./processes.ts";
import { shellWord } from "./quoting.ts";

export type ShellKind = "bash" | "zsh" | "posix";

/** What the script says after each command. */
export interface Report {
  /**
   * The command's number, if it ran to its end. Otherwise "unread" if none of it ran, "left" if an
   * error or a `break` left it, and "trapped" if it exited or was interrupted.
   */
  end: string;
  status: number;
  /** The letters of the shell's options. */
  options: string;
  /** The pid that the system gave out last. */
  lastPid: number;
  /** After "trapped", the pid of the subshell that goes on. */
  pid: number;
}

/** How one kind of shell gets past a user's functions. */
interface Defence {
  /** What goes before a special built-in such as `set`, and before any other. */
  special: string;
  regular: string;
  /** In a subshell, makes `regular` safe to use. */
  clear: string;
  /**
   * Makes `regular` safe until the next command, and puts what undoes that in `wanda_undo`. Where that
   * cannot be done, it sets `wanda_shadowed`.
   */
  putAside: string;
  evaluate: string;
  /** Where `putAside` can fail, this guards the lines that report and then set `wanda_line`. */
  exchange?(lines: string): string;
  /** Makes stdin an empty pipe. */
  readEmptyPipe: string;
  /** Sets `wanda_newline`. */
  newline: string;
}

const DEFENCES: Record<ShellKind, Defence> = {
  // No function can take the name of a special built-in, but a function cannot be saved either.
  posix: {
    special: "\\",
    regular: "\\command ",
    clear: "\\unset -f command",
    putAside: String
      .raw`case $(\set +e; \unset -f type unalias; \unalias command; \eval type command) in
  *builtin) ;;
  *) wanda_shadowed=yes ;;
esac`,
    exchange: (lines) =>
      `case $wanda_shadowed in
  "") ${lines} ;;
  *) wanda_line=$(\\set +e; \\unset -f command; ${lines} && \\command printf %s "$wanda_line") ;;
esac`,
    // `command` keeps an error in a special built-in, or in syntax, from ending the shell.
    evaluate: String.raw`case $wanda_shadowed in
  "") \command eval "$wanda_step" ;;
  *) \eval "$wanda_step" ;;
esac`,
    readEmptyPipe: "exec <<END\nEND\n:",
    newline: 'wanda_newline="\n"',
  },
  // Assigning POSIXLY_CORRECT puts special built-ins before functions, but also changes some options.
  // A DEBUG trap is put aside too, since it would run for each of our commands.
  bash: {
    special: "\\builtin ",
    regular: "\\builtin ",
    clear: "POSIXLY_CORRECT=y; \\unset -f builtin",
    putAside: String.raw`if wanda_undo=$(POSIXLY_CORRECT=y; \unset -f declare
  \trap -p DEBUG; \declare -f builtin); then
  case :$SHELLOPTS: in
    *:posix:*) \unset -f builtin ;;
    *) wanda_line=${"${BASHOPTS-}"}; POSIXLY_CORRECT=y; \unset -f builtin; \unset POSIXLY_CORRECT
      \builtin shopt -u inherit_errexit
      \builtin eval "\\builtin shopt -s ${"${wanda_line//:/ }"}" ;;
  esac
fi
case $wanda_undo in trap*) wanda_undo="\\builtin $wanda_undo"; \builtin trap - DEBUG ;; esac`,
    evaluate: String.raw`\builtin command eval "$wanda_step"`,
    readEmptyPipe: 'command eval "exec < <(:)" 2>/dev/null',
    newline: String.raw`\builtin printf -v wanda_newline "\n"`,
  },
  zsh: {
    special: "\\builtin ",
    regular: "\\builtin ",
    clear: "case ${+functions[builtin]} in 1) \\unfunction builtin ;; esac",
    putAside: `case \${+functions[builtin]} in
  1) wanda_undo="functions[builtin]=\${(q)functions[builtin]}"; \\unfunction builtin ;;
esac`,
    evaluate: String.raw`\builtin eval "$wanda_step"`,
    readEmptyPipe: "exec < <(:)",
    newline: 'wanda_newline="\n"',
  },
};

/** A shell that exits with this asks for its tests to be skipped. */
export const SKIP_STATUS = 80;

const SILENT = ">/dev/null 2>&1";
const VARIABLES = "secret end status last options trusted shadowed undo lastpid line newline " +
  "id do trusts step once pid resume quote";

/** Prints the name of its `ShellKind`. */
export const KIND_PROBE =
  'case ${BASH_VERSION+bash}${ZSH_VERSION+zsh} in "") echo posix ;; b*) echo bash ;; *) echo zsh ;; esac';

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
    "exec 7<&0 8>&1 2>&1 </dev/null",
    "unset BASH_EXECUTION_STRING ZSH_EXECUTION_STRING",
    `case \${TMPDIR-} in "") export TMPDIR=${shellWord(options.temporaryFolder)} ;; esac`,
    ...options.isOneScript ? [defence.readEmptyPipe] : [],
    `wanda_end=ready wanda_status=0 wanda_pid=$$ wanda_quote=\\'`,
    `wanda_resume='${resumption(defence, serve)}'`,
  ];
  return [...start, serve].join("; ");
}

/**
 * The line that asks for a command. `trusts` says that no command so far, this one included, can have
 * defined a function named `command` or `builtin`. That saves starting a process to find out.
 * Unless it `keepsStatus`, the command finds `$?` to be 0.
 */
export function request(
  number: number,
  command: string,
  trusts: boolean,
  keepsStatus: boolean,
): string {
  const text = shellWord(command).replaceAll("\n", `'"$wanda_newline"'`);
  // `read` may drop a last character that is in IFS.
  const reset = keepsStatus ? "" : "wanda_last=0 ";
  return `${reset}wanda_id=${number} wanda_trusts=${trusts ? "yes" : "no"} wanda_do=${text} ;`;
}

export function parseReport(line: string): Report {
  const [end, status, options, lastPid, pid] = line.split(" ");
  return { end, status: Number(status), options, lastPid: Number(lastPid), pid: Number(pid) };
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
    // If our preface never ran, what it was to restore is still owed.
    "case $wanda_end in unread) ;; *) wanda_options=$- wanda_undo= ;; esac",
    `case \${wanda_trusted-} in yes) ;; *) ${putAside} ;; esac`,
    `${special}set +xv`,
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
  const variables = `${VARIABLES.replace(/\w+/g, "wanda_$&")} _`;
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
 * Sets the traps for a command that exits or is sent USR1. Each holds `wanda_resume` twice, to run and
 * as text, so that it can set them again without leaving a variable for commands to see.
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
 * What the traps do: go on in a subshell, which has all the variables and functions. They do nothing
 * between commands, or in a job that was killed before it had dropped them, as happens in bash.
 * Nor do they at `SKIP_STATUS`, after which no command may run.
 */
function resumption({ special, clear }: Defence, serve: string): string {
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
