import { cram, type Dialect, FALDERAL, MARKDOWN } from "../../../literate/dialects.ts";
import type { Arguments } from "../../arguments.ts";
import { UsageError } from "../../failure.ts";

export function chosenDialect(args: Arguments): Dialect {
  if (args.has("cram") && args.has("falderal")) {
    throw new UsageError("--cram and --falderal read different files; choose one");
  }
  if (args.has("cram")) return cram(args.count("indent", 0, 80), args.has("preserve-env"));
  const stray = ["indent", "preserve-env"].find((name) => args.has(name));
  if (stray) throw new UsageError(`--${stray} needs --cram`);
  return args.has("falderal") ? FALDERAL : MARKDOWN;
}
