import type { Lang } from "../../mod.ts";
import type { Program } from "./protocol.ts";

/** `#lang=wanda&code=...`, with `&ext=float` if that is on. Links that people keep rely on this. */
export function toFragment({ source, lang, float }: Program): string {
  return `#${new URLSearchParams({ lang, ...float ? { ext: "float" } : {}, code: source })}`;
}

export function fromFragment(fragment: string, langs: readonly Lang[]): Program | undefined {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const source = fields.get("code");
  if (source === null) return undefined;
  const lang = langs.find((known) => known === fields.get("lang")) ?? "wanda";
  return { source, lang, float: fields.getAll("ext").includes("float") };
}
