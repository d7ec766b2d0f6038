export { run } from "./lib/api/run.ts";
