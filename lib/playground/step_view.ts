import type { Step } from "../../mod.ts";
import { abridged } from "../core/wording.ts";
import { byId, element } from "./dom.ts";

const WIDEST_RULE = 120;

export function showStep(step: Step): void {
  const { kind, name, location } = step.rule;
  const origin = kind === "built-in"
    ? "built-in"
    : location
    ? `your rule on line ${location.line}`
    : "learned rule";
  byId("rule").replaceChildren(
    `${origin} `,
    element("code", "", abridged(name.split(" "), WIDEST_RULE).join(" ")),
  );
  byId("before").replaceChildren(...around(step, element("mark", "redex", ...symbols(step.redex))));
  byId("after").replaceChildren(
    ...around(step, element("mark", "replacement", ...symbols(step.replacement))),
  );
}

function around({ left, right, omittedLeft, omittedRight }: Step, middle: Node): (Node | string)[] {
  return [
    ...symbols(omittedLeft > 0 ? ["…", ...left] : left),
    " ",
    middle,
    " ",
    ...symbols(omittedRight > 0 ? [...right, "…"] : right),
  ];
}

function symbols(spellings: string[]): (Node | string)[] {
  return spellings.flatMap((
    spelling,
  ) => [" ", element("span", spelling === "$" ? "marker" : "", spelling)]).slice(1);
}
