import { BUILT_IN_READING } from "../../lib/functionalities.ts";
import { parseDocument } from "../../lib/literate/reading/parse_document.ts";

/** What `parseSpec` does, without the wait. */
export const parse = (text, file = "<spec>") => parseDocument(file, text, BUILT_IN_READING);
