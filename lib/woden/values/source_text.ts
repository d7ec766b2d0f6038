import { ProgramError } from "../../core/diagnostic.ts";
import { print } from "./print.ts";
import type { Value } from "./values.ts";
import { Lexer } from "../syntax/lexer.ts";

/** Source that gives the value. A function cannot be written, and becomes an empty one. */
export function sourceOf(value: Value): string {
  return [...print(value)].join("").replace(
    /[^[\] ]+/g,
    (word) => word === "ƒ" ? "{}" : numberSource(Number(word)),
  );
}

function numberSource(number: number): string {
  if (Number.isNaN(number)) return "(0 0 /)";
  if (number < 0) return `(0 ${numberSource(-number)} -)`;
  if (number === Infinity) return "(1 0 /)";
  const [, digits, exponent] = /^(.*)e(.*)$/.exec(String(number)) ?? [];
  if (exponent === undefined) return String(number);
  const plain = digits.replace(".", "");
  return number > 1
    ? plain.padEnd(Number(exponent) + 1, "0")
    : `0.${"0".repeat(-exponent - 1)}${plain}`;
}

/** The same tokens, less comments and line ends between them. */
export function onOneLine(text: string): string {
  const lexer = new Lexer({ text });
  let line = "";
  try {
    for (
      let token, end = 0;
      (token = lexer.next()).kind !== "eof";
      end = token.offset + token.length
    ) {
      line += (line && token.offset > end ? " " : "") + token.text;
    }
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    line = text;
  }
  return line.replaceAll("\n", " ");
}
