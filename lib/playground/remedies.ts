// The command's hints name its flags. The page has controls instead.
import type { Diagnostic } from "../../mod.ts";
import type { Program } from "./protocol.ts";

type Remedy = [label: string, change: (program: Program) => Partial<Program>];

export const REMEDIES: Record<NonNullable<Diagnostic["code"]>, Remedy> = {
  "needs-float": ["Tick float", ({ ext }) => ({ ext: ["float", ...ext] })],
  "needs-learn": ["Tick learn", ({ ext }) => ({ ext: [...ext, "learn"] })],
  "may-be-wanda-draft": ["Run as Wanda draft", () => ({ lang: "wanda-draft" })],
  "may-be-woden": ["Run as Woden", () => ({ lang: "woden" })],
};

export function withoutFlags(text: string): string {
  return text.replace(/--ext (\w+)/, "`$1` ticked").replace("--lang woden", "that language")
    .replace("--lang wanda-draft", "the draft dialect")
    .replace(/check with --allow \S+/, "all is well");
}
