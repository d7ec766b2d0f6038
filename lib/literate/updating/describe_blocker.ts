import { quoted } from "../../core/wording.ts";
import type { Test } from "../model/test.ts";
import type { UpdateBlocker } from "../model/update_blocker.ts";
import {
  adviceOnMisplacedFile,
  adviceOnRepl,
  describeFault,
  describeTimeOut,
  LOST_INPUT,
} from "../reporters/reasons.ts";

/** Why the test was not updated, and what to do if that is not plain. */
export function describeBlocker(blocker: UpdateBlocker, { file, line }: Test): string {
  const orNameIt = `to update it all the same, name ${file}:${line}`;
  switch (blocker.kind) {
    case "unclosed-fence":
      return `the fence on line ${blocker.line} is not closed; ${orNameIt}`;
    case "indented-fence":
      return `its fence is indented; ${orNameIt}`;
    case "short-arrow":
      return `the \`${blocker.arrow}\` on line ${blocker.line} is read as an arrow, ` +
        `but may be part of a program; ${orNameIt}`;
    case "illustration":
      return `its fence (${blocker.language || "no language"}) may be an illustration; ${orNameIt}`;

    case "timed-out":
      return describeTimeOut(blocker);
    case "broken":
      return describeFault(blocker.fault);
    case "hit-limit":
      return "the program ran into a limit";
    case "crashed":
      return `the command crashed, with ${blocker.cause}`;
    case "not-found":
      return "the shell could not start the command: it was not found";
    case "not-executable":
      return "the shell could not start the command: it was not executable";
    case "silent-error":
      return "the command failed without a message, and an empty error would match any failure";
    case "lost-input":
      return LOST_INPUT;
    case "misplaced-file":
      return adviceOnMisplacedFile(blocker.name);
    case "syntax-error":
      return "the shell cannot parse the command; if it is for bash, give --shell bash or add " +
        '`-> Transcripts use shell "bash"`';
    case "stopped-at-prompt":
      return adviceOnRepl(blocker.prompt);
    case "ends-shell":
      return "the command ends the shell";
    case "ends-repl":
      return "the input ends the REPL; if it is meant to, remove its answer and update again";
    case "after-unfinished":
      return `it follows the command on line ${blocker.line}, which did not run to its end`;
    case "after-not-found":
      return `it follows the command on line ${blocker.line}, which was not found`;
    case "after-repl-ended":
      return `it follows the input on line ${blocker.line}, which ended the REPL with a wrong answer`;
    case "always-same-error":
      return "every test gave the same error, so the implementation is likely not running";
    case "error-of-broken-implementation":
      return `its answer has the error of ${blocker.implementation}, which is likely not running`;
    case "one-answer-for-many":
      return `one answer would replace ${blocker.count} different expectations, ` +
        `so the set-up is likely broken; ${orNameIt} alone`;

    case "disagreement": {
      const answers = blocker.answers.map(({ implementation, isError, text }) => {
        const shown = quoted(text.toWellFormed().replaceAll("\n", " "));
        return `${implementation} ${isError ? "fails with" : "gives"} ${shown}`;
      });
      return `its implementations disagree: ${
        answers.join(", ")
      }; choose one with --implementation`;
    }
    case "xfail-would-pass":
      return `${blocker.implementation} gives the same answer, so take its \`xfail\` away first`;
    case "prompt-lacks-space":
      return `${quoted(blocker.text)} looks like an input whose prompt lacks its space; ` +
        "add the space, or remove the line";

    case "local-path":
      return "the output names a temporary file or the document's folder; match it with `(glob)`";
    case "raw-bytes":
      return "the output holds bytes that need `(esc)`";
    case "not-in-encoding":
      return `the output cannot be written in ${blocker.encoding}, the file's encoding`;
    case "would-not-read-back": {
      const why = blocker.asInput ? ", where it would read as an input" : "";
      return `the output cannot be written in this block${why}`;
    }
  }
}
