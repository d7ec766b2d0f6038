import type { Diagnostic } from "../../core/diagnostic.ts";
import type { Settings } from "../../core/execution.ts";
import { diagnosticOf } from "../../core/finding.ts";
import type { Language } from "../../core/language.ts";
import type { Source } from "../../core/source.ts";
import { type Lang, LANGUAGES } from "../../languages.ts";
import { Arguments } from "../arguments.ts";
import { EXIT, UsageError } from "../failure.ts";
import { filesUnder, inspect } from "../io/folders.ts";
import { STDIN } from "../io/input.ts";
import { realPath } from "../io/paths.ts";
import { report } from "../io/output.ts";
import { chosenLang, langOfFile, PROGRAM_FILES } from "../lang.ts";
import { readSources, settingsOf } from "../program.ts";

export function check(given: Arguments): number {
  const args = new Arguments(given.command, given.paths.flatMap(programsAt), given.flags);
  const settings = settingsOf(args);
  const chosen = chosenLang(args);
  // Text from -e or stdin goes with the first file, as it would in a run.
  const fileOf = ({ name }: Source): string =>
    args.paths.includes(name!) ? name! : args.paths[0] ?? "";
  const byLang = Map.groupBy(
    readSources(args),
    (source): Lang => chosen ?? langOfFile(fileOf(source)),
  );
  const all = Array.from(byLang, ([lang, sources]) => findings(sources, LANGUAGES[lang], settings))
    .flat();
  for (const finding of all) report(finding);
  return all.length > 0 ? EXIT.fault : EXIT.success;
}

function programsAt(path: string): string[] {
  if (path === STDIN || !inspect(path)?.isDirectory) return [path];
  const files = filesUnder(path, PROGRAM_FILES).filter(realPath);
  if (files.length === 0) throw new UsageError(`no .wanda, .wanda-draft or .woden file in ${path}`);
  return files;
}

/**
 * The files may be separate programs or parts of one. So a file is sound if it is so either way, and
 * otherwise the findings that hold both ways are the ones to trust.
 */
function findings(sources: Source[], language: Language, settings: Settings): Diagnostic[] {
  const alone = sources.map((source) => language.check([source], settings).map(diagnosticOf));
  if (sources.length === 1 || alone.every((own) => own.length === 0)) return alone.flat();
  const joinable = sources.filter(({ text }) => !language.spillsOver(text));
  const together = Map.groupBy(
    language.check(joinable, settings).map(diagnosticOf),
    ({ location }) => location?.file,
  );
  const placeOf = ({ location }: Diagnostic): string => `${location?.line}:${location?.column}`;
  return sources.flatMap((source, i) => {
    if (alone[i].length === 0 || !joinable.includes(source)) return alone[i];
    const joined = together.get(source.name) ?? [];
    const places = new Set(joined.map(placeOf));
    const confirmed = alone[i].filter((finding) => places.has(placeOf(finding)));
    return confirmed.length > 0 ? confirmed : joined;
  });
}
