/** How answers are held against expectations. The run's options reach `judge` as this one object. */
export interface MatchingOptions {
  /** Whether an example's line such as `a* (glob)` is more than its text. A transcript's always is. */
  usesPatterns: boolean;
  /** What becomes of a failure that is only in spaces and tabs: it passes, or gets a hint that it could. */
  spaceChange?: "ignored" | "hinted";
  /** Set for one implementation at a time, if its `Executor` asks for it. */
  ignoresTrailingSpaces?: boolean;
  /** Set for a failure that will be neither shown nor updated, so that its lines need not be aligned. */
  skipsDiff?: boolean;
}
