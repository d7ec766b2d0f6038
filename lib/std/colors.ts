// The part of `@std/fmt/colors` that the project uses, over `node:util`.
import { styleText } from "node:util";

let enabled = !Deno.noColor;

/** Has no effect while `Deno.noColor` is set. */
export function setColorEnabled(value: boolean): void {
  if (!Deno.noColor) enabled = value;
}

function style(format: Parameters<typeof styleText>[0]): (text: string) => string {
  return (text) => enabled ? styleText(format, text, { validateStream: false }) : text;
}

export const bold = style("bold");
export const dim = style("dim");
export const inverse = style("inverse");
export const red = style("red");
export const green = style("green");
export const yellow = style("yellow");
export const cyan = style("cyan");
