import { didYouMean } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import { type Implementation, PlanError } from "./implementation.ts";

/**
 * Each text chooses those of that name, or failing any, those whose name or command holds it. With no
 * text, all are chosen.
 */
export function chooseImplementations(
  all: readonly Implementation[],
  texts: readonly string[],
): Set<Implementation> {
  return new Set(texts.length === 0 ? all : texts.flatMap((text) => chosenBy(text, all)));
}

function chosenBy(text: string, all: readonly Implementation[]): Implementation[] {
  const named = all.filter(({ name }) => name === text);
  if (named.length > 0) return named;

  const holding = all.filter(({ name, searchedTexts = [name] }) =>
    searchedTexts.some((each) => each.includes(text))
  );
  if (holding.length > 0) return holding;

  const names = [...new Set(all.map(({ name }) => name))];
  const advice = didYouMean(text, names) || `; there are ${names.map(quoted).join(", ")}`;
  throw new PlanError(`no implementation is named ${quoted(text)}${advice}`);
}
