// Any input gives a result or an error with a place.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { decode, encode } from "../../lib/cli/io/encoding.ts";
import { check, diagnose, ProgramError } from "../../mod.ts";
import { parse } from "../support/parse.ts";
import { joined, oneWordOf, property, weighted } from "../support/property.ts";

const noise = fc.oneof(
  fc.string({ unit: "binary", maxLength: 2 }),
  fc.constantFrom("\ud800", "\0", "\ufeff"),
);
const textOf = (pieces, ...spacing) =>
  joined(
    weighted([12, oneWordOf(pieces)], [12, fc.constantFrom(" ", "\n", ...spacing)], [1, noise]),
    50,
    0,
    "",
  );

function assertPlaced({ location }, text) {
  assert(
    location.line >= 1 && location.line <= text.split(/\r\n?|\n/).length && location.column >= 1,
  );
}

for (
  const [lang, pieces] of Object.entries({
    "wanda": "$ $ $ : ; -> ) 1 -0 f g + dup pop sink sgn float → __proto__",
    "wanda-draft": ": ; -> 1 -0 f g + * dup swap $ constructor",
    "woden":
      "define -> end f a 1 2.5 _ ' \" \\ ` # ## ( ) [ ] { } + apply fmap scan iota range take elem repeat putc",
  })
) {
  property(`${lang} takes any text`, 1500, [textOf(pieces, " ", " ")], (text) => {
    for (const finding of check(text, { lang })) assertPlaced(finding, text);
    try {
      const { reason, warnings } = diagnose(text, {
        lang,
        ext: ["float"],
        maxSteps: 200,
        maxSize: 10_000,
      });
      assert(reason.message !== "" && !reason.message.includes("undefined"));
      const isAboutTheWhole = ({ message }) => message.startsWith("no `$` in the program");
      for (const warning of warnings) isAboutTheWhole(warning) || assertPlaced(warning, text);
    } catch (error) {
      if (!(error instanceof ProgramError && lang === "woden")) throw error;
      assertPlaced(error.diagnostic, text);
    }
  });
}

const markdown = textOf(
  "> - 1. ``` ~~~ # | + = ? ===> ???> <= -> a --- <div> [a]: \\",
  "\n",
  "\n    ",
  "\n> ",
  "\n> - ",
  "    ",
  "\t",
  "\r\n",
  "\u00a0",
);

property("a spec may be any text", 3000, [markdown], (rest) => {
  const text = `    -> Tests for "F"\n\n${rest}`;
  const { tests, errors, warnings } = parse(text);
  for (const problem of [...errors, ...warnings]) assertPlaced(problem, text);
  for (const { line } of tests) assertPlaced({ location: { line, column: 1 } }, text);
});

const quotes = fc.constantFrom("", "> ", "> > ");

property(
  "a fence is found on its true line after any text",
  3000,
  [markdown, quotes],
  (before, quote) => {
    // Fences and HTML that are left open would swallow what follows, as they should.
    const fence = ["", "end", "", "~~~wanda", "sought", "===> 1", "~~~"].map((line) =>
      quote + line
    );
    const text = `${before.replace(/[`~<]/g, "")}\n${fence.join("\n")}\n`;
    const found = parse(text).tests.filter(({ body }) => body === "sought");
    assertEquals(found.map(({ line }) => line), [text.split(/\r\n?|\n/).length - 3]);
  },
);

const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);

property("any bytes are refused, or decode to text that encodes back to them", 2000, [
  mark,
  fc.uint8Array(),
], (start, rest) => {
  const bytes = Uint8Array.from([...start, ...rest]);
  const decoded = decode(bytes);
  fc.pre(decoded !== undefined);
  assertEquals(encode(decoded.text, decoded.encoding), bytes);
});
