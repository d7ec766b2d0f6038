import { FENCE_LANGUAGES } from "../../lib/functionalities.ts";
import { parseDocument } from "../../lib/literate/reading/parse_document.ts";

/** What `parseSpec` does, without the wait. */
export const parse = (text, file = "<spec>") =>
  parseDocument(file, text, { languages: FENCE_LANGUAGES });
