// All that differs between our format, falderal's and cram's.
import { MARKDOWN_FILES } from "../core/source.ts";
import type { ShellManners } from "./model.ts";
import { readAsCram } from "./reading/cram.ts";
import { MARKDOWN_READER, readAsFalderal, type Reader } from "./reading/parse_document.ts";
import { reviseAsCram } from "./running/revise_as_cram.ts";
import { type Matching, OUR_MATCHING } from "./running/judge.ts";

export interface Dialect {
  /** The files that a folder means, and the paths that none means. */
  files: RegExp;
  defaultPaths: readonly string[];
  reader: Reader;
  /** What to say when no test is found, if the reason is always the same. */
  whatIsRead?: string;
  /** Whether Wanda and Woden are implementations. */
  hasBuiltins: boolean;
  matching: Matching;
  shell: ShellManners;
}

export const MARKDOWN: Dialect = {
  files: MARKDOWN_FILES,
  defaultPaths: ["README.md", "spec"],
  reader: MARKDOWN_READER,
  hasBuiltins: true,
  matching: OUR_MATCHING,
  shell: {
    program: "sh",
    dropsStrayBytes: false,
    warnsOfCrashes: true,
    environment: {},
    isOneScript: false,
  },
};

export const FALDERAL: Dialect = {
  ...MARKDOWN,
  reader: { ...MARKDOWN_READER, needsMarkdown: false, read: readAsFalderal },
  whatIsRead: "--falderal reads only blocks that are indented by four spaces",
  hasBuiltins: false,
  matching: { ...OUR_MATCHING, usesPatterns: false, mayBeGlob: () => false },
  shell: { ...MARKDOWN.shell, dropsStrayBytes: true, warnsOfCrashes: false },
};

export const CRAM_FILES = /\.t$/;

const CRAM_ENVIRONMENT = {
  LANG: "C",
  LC_ALL: "C",
  LANGUAGE: "C",
  TZ: "GMT",
  COLUMNS: "80",
  CDPATH: "",
  GREP_OPTIONS: "",
};

export function cram(indent = 2, preservesEnvironment = false): Dialect {
  const margin = " ".repeat(indent);
  return {
    files: CRAM_FILES,
    defaultPaths: ["."],
    reader: {
      needsMarkdown: false,
      skipsPreamble: false,
      read: (file, lines) => readAsCram(file, lines, margin),
    },
    whatIsRead: `--cram reads commands that start with ${indent} spaces and \`$ \`; see --indent`,
    hasBuiltins: false,
    matching: {
      usesPatterns: true,
      mayBeGlob: () => true,
      reviseTranscript: (test, output, status) => reviseAsCram(test, output, status, margin),
    },
    shell: {
      ...MARKDOWN.shell,
      program: "/bin/sh",
      environment: preservesEnvironment ? {} : CRAM_ENVIRONMENT,
      isOneScript: true,
    },
  };
}
