/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import { withoutFlags } from "./remedies.ts";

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

/** A message, with its `quoted` pieces set as code. */
export function prose(message: string): (Node | string)[] {
  const pieces = withoutFlags(message).split("`");
  if (pieces.length % 2 === 0) return [pieces.join("`")];
  return pieces.map((piece, i) => i % 2 === 0 ? piece : element("code", "", piece));
}
