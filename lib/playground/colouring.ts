import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Lang } from "../../mod.ts";

/** What ends the comment or string that is open. */
interface Open {
  closer?: RegExp;
  tag?: string;
}

const STYLE = HighlightStyle.define(
  (["keyword", "number", "string", "comment", "operator", "strong"] as const)
    .map((name) => ({ tag: tags[name], class: `token-${name}` })),
);

export function colouring(lang: Lang, builtins: ReadonlySet<string>): Extension {
  const token = (stream: StringStream, open: Open): string | null =>
    lang === "woden" ? wodenToken(stream, open, builtins) : wandaToken(stream, builtins);
  return [
    StreamLanguage.define<Open>({ startState: () => ({}), token }),
    syntaxHighlighting(STYLE),
  ];
}

function wandaToken(stream: StringStream, builtins: ReadonlySet<string>): string | null {
  if (stream.eatSpace()) return null;
  stream.eatWhile(/\S/);
  const symbol = stream.current();
  if (/^(:|;|->)$/.test(symbol)) return "keyword";
  if (/^[$)]$/.test(symbol)) return "strong";
  return /^[+-]?\d+$/.test(symbol) ? "number" : builtins.has(symbol) ? "operator" : null;
}

function wodenToken(
  stream: StringStream,
  open: Open,
  builtins: ReadonlySet<string>,
): string | null {
  if (!open.closer && stream.match(/^\(#+/)) {
    Object.assign(open, {
      closer: new RegExp(`^(.*?[^#])??${stream.current().slice(1)}\\)`),
      tag: "comment",
    });
  } else if (!open.closer && stream.match('"')) {
    Object.assign(open, { closer: /^(.*?[^\\])??"/, tag: "string" });
  }
  if (open.closer) {
    if (stream.match(open.closer)) open.closer = undefined;
    else stream.skipToEnd();
    return open.tag!;
  }
  if (stream.match(/^##.*/)) return "comment";
  if (stream.match(/^'./u)) return "string";
  if (stream.match(/^\d[\d_]*(\.[\d_]+)?/)) return "number";
  if (!stream.match(/^([\p{L}_][\p{L}\p{M}\d_]*'*|[-~!@$%^&*+=;:<>,.?/\\]+)/u)) stream.next();
  return /^(define|->|end)$/.test(stream.current())
    ? "keyword"
    : builtins.has(stream.current())
    ? "operator"
    : null;
}
