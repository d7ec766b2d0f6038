import { statedReason } from "../core/execution.ts";
import type { Language } from "../core/language.ts";
import { check } from "./diagnosis/check.ts";
import { execute } from "./execute.ts";
import { WodenSession } from "./session.ts";

export const woden: Language = {
  functionality: "Run Woden program",
  execute,
  whyEnded: (ending) => statedReason(ending)!,
  check,
  // Each file is parsed alone.
  spillsOver: () => false,
  newSession: (settings) => new WodenSession(settings),
};
