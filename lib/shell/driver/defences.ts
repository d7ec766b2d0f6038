// A transcript may define a function with any name, even `command`, `builtin` or `read`. These are
// the ways in which the driver's script still reaches the real built-ins, for each kind of shell.

export type ShellKind = "bash" | "zsh" | "posix";

/** Prints the name of its `ShellKind`. */
export const KIND_PROBE =
  'case ${BASH_VERSION+bash}${ZSH_VERSION+zsh} in "") echo posix ;; b*) echo bash ;; *) echo zsh ;; esac';

/** How one kind of shell gets past a user's functions. */
export interface Defence {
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
  /** Evaluates `wanda_step`. */
  evaluate: string;
  /** Where `putAside` can fail, this guards the lines that report and then set `wanda_line`. */
  exchange?(lines: string): string;
  /** Makes stdin an empty pipe. */
  readEmptyPipe: string;
  /** Sets `wanda_newline`. */
  newline: string;
}

export const DEFENCES: Record<ShellKind, Defence> = {
  // No function can take the name of a special built-in. A function named `command` cannot be saved
  // and put back, so while there is one, the exchange with the runner is made in a subshell.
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
  // Assigning POSIXLY_CORRECT puts special built-ins before functions, which lets `unset` be trusted.
  // It also changes some options, which are set again from BASHOPTS.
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
