/** The defaults and ceilings that keep any run within 2 GB. docs/limits.md lists them for users. */
export const LIMITS = {
  inputSize: 32 * 2 ** 20,
  wandaSize: 50_000_000,
  wodenSize: 32_000_000,
  /** Positions are 32-bit integers, and a buffer is up to twice the size of what it holds. */
  largestMaxSize: 500_000_000,
  /** The host's arrays, which hold Woden's stack, end a little above this. */
  largestWodenSize: 80_000_000,
  integerBits: 2 ** 24,
  integerBytesInAll: 512 * 2 ** 20,
  ruleSymbols: 4_000_000,
  /** For Woden, and for checking Wanda, which keep an object for each. */
  tokens: 5_000_000,
  wodenNesting: 1_000,
  markdownNesting: 32,
  markdownLines: 2_000_000,
  capturedOutput: 128 * 2 ** 20,
  testOutput: 16 * 2 ** 20,
  /** Timers take 32-bit milliseconds. */
  timeoutSeconds: 2_000_000,
  diagnostics: 1_000,
} as const;

/** Thrown by a machine in place of a step that would outgrow a limit. */
export class LimitReached extends Error {}
