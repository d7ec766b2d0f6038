import { quoted } from "../../../core/wording.ts";
import { CRAM_FILES } from "../../../literate/dialects.ts";
import { adviceOnTestsFor } from "../../../literate/reporters/reasons.ts";
import { filesUnder, inspect } from "../../io/folders.ts";
import type { SpecOptions } from "./options.ts";
import type { Suite } from "./suite.ts";

/** Labels that most READMEs have, whatever they are about. */
const NOT_LANGUAGES = /^(console|sh|bash|shell|text|markdown|md)$/;
const EXAMPLE = "a test is a program, and then a line `===> output`";

/** Where tests were looked for, and what to try. */
export function whyNoTests(suite: Suite, options: SpecOptions): string {
  const { dialect, filters, ignored } = options;
  const isDefault = options.paths.length === 0;
  const paths = isDefault ? dialect.defaultPaths : options.paths;
  let where = `no tests found in ${paths.join(isDefault ? " or " : ", ")}`;
  if (ignored.length > 0) where += ", less what --ignore names";
  if (filters.length > 0) return `${where} that match ${filters.map(quoted).join(" or ")}`;
  return [where, ...whatToTry(suite, options, paths)].join("; ");
}

function whatToTry(
  suite: Suite,
  { dialect, testsFor }: SpecOptions,
  paths: readonly string[],
): string[] {
  const { unknownLanguages, declarations } = suite;
  const files = [...suite.files.values()];
  const isCram = dialect.files !== CRAM_FILES && (
    files.some(({ name, text }) => !dialect.files.test(name) && /^ {2}\$ /m.test(text)) ||
    paths.some((path) => inspect(path)?.isDirectory && filesUnder(path, CRAM_FILES).length > 0)
  );
  if (isCram) return ["for files in cram's format, add --cram"];
  if (dialect.whatIsRead) return [dialect.whatIsRead];

  // Wanda programs start with `$ ` too, and an arrow shows that no transcript was meant.
  const advice = files.some(({ text }) => /^[ >]*\$ \S/m.test(text) && !/^ *===>/m.test(text))
    ? ["to run its `$ ` lines, put them in a fence labelled `console test`"]
    : [];
  const orClaim = (name: string): string[] =>
    testsFor === undefined ? [adviceOnTestsFor(name)] : [];
  if (declarations.length > 0) {
    const [{ functionality, repl }] = declarations;
    const test = repl ? "a test is an input after the REPL's prompt, and then its answer" : EXAMPLE;
    return [
      ...advice,
      `in a fence labelled ${quoted(functionality)}, ${test}`,
      ...orClaim(functionality),
    ];
  }
  const language = unknownLanguages.find((name) => name !== "" && !NOT_LANGUAGES.test(name));
  if (advice.length > 0 && !language) return advice;
  const name = language ?? "calc";
  return [
    ...advice,
    `in a fence labelled ${quoted(name)}, ${EXAMPLE}. This line says how to run it: ` +
    `<!-- -> Functionality "${name}" is implemented by shell command "./${name} %(test-body-file)" -->`,
    ...orClaim(name),
  ];
}
