import type { Step } from "../../mod.ts";
import type { Call, PlacedStep } from "../core/stepping.ts";
import { abridged } from "../core/wording.ts";
import { byId, element } from "./dom.ts";

const WIDEST_RULE = 120;

export function showStep(step: PlacedStep): void {
  byId("rule").replaceChildren(
    `${originOf(step.rule)} `,
    element("code", "", abridged(step.rule.name.split(" "), WIDEST_RULE).join(" ")),
    step.site ? `, called on line ${step.site.line}` : "",
  );
  byId("inside").hidden = byId("calls").hidden = !step.calls?.length;
  byId("calls").replaceChildren(...(step.calls ?? []).map(callLine));
  byId("before").replaceChildren(...around(step, element("mark", "redex", ...symbols(step.redex))));
  byId("after").replaceChildren(
    ...around(step, element("mark", "replacement", ...symbols(step.replacement))),
  );
}

function originOf({ kind, location }: Step["rule"]): string {
  if (kind === "built-in") return kind;
  return location ? `your rule on line ${location.line}` : "learned rule";
}

function callLine({ name, values }: Call): HTMLElement {
  const bindings = values.flatMap((
    [name, value],
  ) => [" ", element("code", "", `${name} = ${value}`)]);
  return element("div", "", element("b", "", name), ...bindings);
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
