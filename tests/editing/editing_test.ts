import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { completionsAt } from "../../lib/editing/completion.ts";
import { lexemes, wordAt } from "../../lib/editing/lexemes.ts";
import { definitionsOf, rulesIn } from "../../lib/editing/rules.ts";
import { LANGUAGES } from "../../lib/languages.ts";
import { Lexer, SyntaxFault } from "../../lib/woden/syntax/lexer.ts";
import { parse } from "../../lib/woden/syntax/parser.ts";
import { joined, oneWordOf, property } from "../support/property.ts";
import { program } from "../woden/programs.ts";

const bufferOf = (text, lang) => ({ text, lang, builtins: LANGUAGES[lang].builtins });
/** A buffer, and the place of the `|` in its text. */
const withCursor = (text, lang) => [bufferOf(text.replace("|", ""), lang), text.indexOf("|")];

const pieces = fc.oneof(
  oneWordOf(`( ) # ## (# #) (## ##) " \\ ' 😀 é x' 1 2.5 _ + -> define end [ ] { } \` .`),
  fc.constantFrom(" ", "\n", "\r\n"),
);

property("an editor divides Woden as the lexer does", 5000, [joined(pieces, 14, 0, "")], (text) => {
  const all = lexemes(bufferOf(text, "woden")).toArray();
  const withoutSpace = (part) => part.replace(/\s/g, "");
  assertEquals(withoutSpace(all.map((each) => each.text).join("")), withoutSpace(text));

  const tokens = [];
  try {
    const lexer = new Lexer({ text });
    for (let token; (token = lexer.next()).kind !== "eof";) tokens.push([token.offset, token.text]);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
  }
  const code = all.filter(({ kind }) => kind !== "comment").map((
    { offset, text },
  ) => [offset, text]);
  assertEquals(code.slice(0, tokens.length), tokens);
});

property("an editor finds the definitions that the parser does", 500, [program], (text) => {
  assertEquals(
    rulesIn(bufferOf(text, "woden")).map((
      { start, end, anchor, parameters },
    ) => [text.slice(start, end), anchor, parameters.map((each) => each.text)]),
    parse({ text }).definitions.map((
      { text, name, parameters },
    ) => [text, name.offset, parameters.flatMap((each) => each.name ?? [])]),
  );
});

Deno.test("a word is defined by each rule with it in its pattern, or by a parameter", () => {
  const rulesFor = (marked, lang) => {
    const [buffer, cursor] = withCursor(marked, lang);
    return definitionsOf(wordAt(buffer, cursor), buffer)
      .map(({ rule }) => buffer.text.slice(rule.start, rule.end));
  };
  assertEquals(
    rulesFor("$ : $ f -> $ g ; : $ g -> $ f ; : 0 $ f x -> $ ; f| : $ f ->", "wanda"),
    [": $ f -> $ g ;", ": 0 $ f x -> $ ;", ": $ f ->"],
  );
  const woden = "define n -> 1 end define f n{n} -> n end n";
  assertEquals(rulesFor(`${woden}|`, "woden"), ["define n -> 1 end"]);
  assertEquals(rulesFor(woden.replace("> n", "> |n"), "woden"), ["define f n{n} -> n end"]);
});

Deno.test("completion offers words and built-ins, but not in a comment", () => {
  const offered = (marked, lang) => {
    const [buffer, cursor] = withCursor(marked, lang);
    const { from, options } = completionsAt(buffer, cursor) ?? {};
    return options &&
      [from, ...options.map(({ label }) => label).filter((label) => /^[sp]/.test(label))];
  };
  assertEquals(offered("$ : $ sq? -> $ ; s|", "wanda"), [17, "sq?", "sgn", "pop", "sink"]);
  assertEquals(offered('"spin" ## spun\n[s|]', "woden").includes("spin"), false);
  assertEquals(offered("## s|", "woden"), undefined);
});
