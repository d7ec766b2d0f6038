import { type Diagnostic, formatHeadline } from "../core/diagnostic.ts";
import type { Source } from "../core/source.ts";
import { type Lang, LANGUAGES } from "../languages.ts";
import type { Arguments } from "./arguments.ts";
import { EXIT } from "./failure.ts";
import { chosenLang } from "./lang.ts";
import { report } from "./output.ts";
import { langOfFile, readSources, settingsOf } from "./program.ts";

export function check(args: Arguments): number {
  const settings = settingsOf(args);
  const chosen = chosenLang(args);
  const byLang = Map.groupBy(readSources(args), ({ name }): Lang => chosen ?? langOfFile(name!));
  let status: number = EXIT.success;
  for (const [lang, sources] of byLang) {
    for (const finding of findings(sources, (some) => LANGUAGES[lang].check(some, settings))) {
      report(finding);
      status = EXIT.fault;
    }
  }
  return status;
}

/**
 * The files may be separate programs or parts of one, so a finding in a file stands unless the files
 * before it give its place a meaning.
 */
function* findings(
  sources: Source[],
  check: (sources: Source[]) => Diagnostic[],
): Generator<Diagnostic> {
  const placeOf = ({ location }: Diagnostic): string =>
    formatHeadline({ message: "", location, notes: [] });
  const sound: Source[] = [];
  for (const source of sources) {
    let own = check([source]);
    if (own.length > 0 && sound.length > 0) {
      const together = check([...sound, source]).filter(({ location }) =>
        location?.file === source.name
      );
      const places = new Set(together.map(placeOf));
      // A file with no `$` of its own is only examined once another supplies it.
      own = own.some((finding) => places.has(placeOf(finding)))
        ? own.filter((finding) => places.has(placeOf(finding)))
        : together;
    }
    if (own.length === 0) sound.push(source);
    yield* own;
  }
}
