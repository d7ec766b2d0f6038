/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import { withoutFlags } from "./remedies.ts";
import { sectionId } from "./sections.ts";

const SECTION_OF_MANUAL = /^(.* see )"([\w ]+)" in spec\/wanda\.md(.*)$/;

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** The one way that the page makes elements. Strings become text nodes, and are never parsed. */
export function element(
  tag: string,
  className: string,
  ...children: (Node | string)[]
): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A message, with its `quoted` pieces set as code, and a section of the manual as a link. */
export function prose(message: string): (Node | string)[] {
  const [, before, heading, after] = SECTION_OF_MANUAL.exec(message) ?? [];
  if (heading !== undefined) {
    const link = element("button", "link", heading);
    link.dataset.section = sectionId("wanda", heading);
    return [...prose(before), link, " in the manual", ...prose(after)];
  }
  const pieces = withoutFlags(message).split("`");
  if (pieces.length % 2 === 0) return [pieces.join("`")];
  return pieces.map((piece, i) => i % 2 === 0 ? piece : element("code", "", piece));
}
