import type { Lang } from "../../mod.ts";
import { EXTENSIONS } from "../core/execution.ts";
import type { Program } from "./protocol.ts";

/** `#lang=wanda&code=...`, with an `ext=NAME` for each extension. Links that people keep rely on this. */
export function toFragment({ source, lang, ext }: Program): string {
  return `#${new URLSearchParams([["lang", lang], ...ext.map((name) => ["ext", name]), [
    "code",
    source,
  ]])}`;
}

export function fromFragment(fragment: string, langs: readonly Lang[]): Program | undefined {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const source = fields.get("code");
  if (source === null) return undefined;
  const lang = langs.find((known) => known === fields.get("lang")) ?? "wanda";
  return { source, lang, ext: EXTENSIONS.filter((name) => fields.has("ext", name)) };
}
