import { runCasesIn } from "../support/cases/run.ts";

runCasesIn(import.meta.dirname);
