import type { Lang } from "../../mod.ts";
import { EXTENSIONS } from "../core/execution.ts";
import type { Program } from "./protocol.ts";

/** `#lang=wanda&code=...`, with an `ext=NAME` for each extension. Links that people keep rely on this. */
export function toFragment({ source, lang, ext }: Program): string {
  const fields = [["lang", lang], ...ext.map((name) => ["ext", name]), ["code", source]];
  // Markdown takes `*` and `_` for emphasis, and leaves punctuation at the end out of a link.
  return `#${new URLSearchParams(fields)}`.replace(
    /[*_]|[-.+]$/g,
    (mark) => mark === "+" ? "%20" : `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function fromFragment(fragment: string, langs: readonly Lang[]): Program | undefined {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const source = fields.get("code");
  if (source === null) return undefined;
  const lang = langs.find((known) => known === fields.get("lang")) ?? "wanda";
  return { source, lang, ext: EXTENSIONS.filter((name) => fields.has("ext", name)) };
}
