import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import { scan, textOf } from "../../../shell/commands/scan.ts";
import { Arguments } from "../../arguments.ts";
import type { FlagName } from "../../flags.ts";
import { environment } from "../../io/environment.ts";
import { inspect } from "../../io/folders.ts";
import { readText } from "../../io/input.ts";

/** The options of cram that are ours too. */
const SHARED: readonly FlagName[] = ["shell", "indent", "preserve-env", "keep-tmpdir", "verbose"];
const TAKES_VALUE = ["shell", "indent", "shell-opts", "xunit-file"];
const LETTERS: Record<string, string> = { E: "preserve-env", v: "verbose" };
const OFF = /^(0|no|false|off)$/i;

type Setting = [name: string, value: string];

/** The arguments, over what `$CRAM` says, over what `.cramrc` says. */
export function withCramSettings(args: Arguments): { args: Arguments; warnings: Diagnostic[] } {
  const path = (environment("CRAMRC") ?? ".cramrc").replace(
    /^~(?=\/)/,
    () => environment("HOME") ?? "~",
  );
  const sources = {
    [path]: inspect(path)?.isFile ? settingsInFile(readText(path).text) : [],
    $CRAM: settingsInWords(scan(environment("CRAM") ?? "").commands[0].words.map(textOf)),
  };
  const flags: Arguments["flags"] = {};
  const warnings: Diagnostic[] = [];
  for (const [source, settings] of Object.entries(sources)) {
    for (const [name, value] of settings) {
      if (!TAKES_VALUE.includes(name) && OFF.test(value)) continue;
      const ours = SHARED.find((each) => each === name);
      if (!ours) {
        warnings.push(diagnostic(`${source}: there is no \`${name}\` here, so it is ignored`));
      } else if (!args.has(ours)) flags[ours] = [value];
    }
  }
  return {
    args: new Arguments(args.command, args.paths, { ...args.flags, ...flags }),
    warnings,
  };
}

/** As Python reads it: `[DEFAULT]` gives only what a `[cram]` section leaves out. */
function settingsInFile(text: string): Setting[] {
  const sections = text.split(/^(?=\[)/m);
  const named = (heading: string): string[] => sections.filter((each) => each.startsWith(heading));
  if (named("[cram]").length === 0) return [];
  const settings = new Map<string, string>();
  for (const section of [...named("[DEFAULT]"), ...named("[cram]")]) {
    for (const [, name, value] of section.matchAll(/^[ \t]*([\w-]+)[ \t]*[=:](.*)/gm)) {
      settings.set(name.toLowerCase(), value.trim());
    }
  }
  return [...settings];
}

function settingsInWords(words: string[]): Setting[] {
  const settings: Setting[] = [];
  for (let i = 0; i < words.length; i++) {
    const [, name, value] = /^--([^=]+)(?:=(.*))?/s.exec(words[i]) ?? [];
    if (name) {
      const valueFollows = value === undefined && TAKES_VALUE.includes(name);
      settings.push([name, (valueFollows ? words[++i] : value) ?? ""]);
    } else if (words[i].startsWith("-")) {
      for (const letter of words[i].slice(1)) settings.push([LETTERS[letter] ?? `-${letter}`, ""]);
    } else {
      settings.push([words[i], ""]);
    }
  }
  return settings;
}
