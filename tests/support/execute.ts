import { drain } from "../../lib/core/execution.ts";
import { LANGUAGES } from "../../lib/languages.ts";

/** Like `run`, but with the settings that only tests and the command can give. */
export function execute(lang, texts, settings = {}) {
  let output = "";
  const sources = [texts].flat().map((text) => ({ text }));
  const { steps, status } = drain(
    LANGUAGES[lang].execute(sources, settings),
    (text) => output += text,
  );
  return { output: output.replace(/\n$/, ""), steps, status };
}
