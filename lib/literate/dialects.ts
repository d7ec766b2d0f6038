// What differs between our format, falderal's and cram's. A cram file's commands are also a kind of
// test, which is run and matched in its own way.
import { MARKDOWN_FILES } from "../core/source.ts";
import { readAsCram } from "./reading/cram.ts";
import { MARKDOWN_READER, readAsFalderal, type Reader } from "./reading/parse_document.ts";

export interface Dialect {
  /** The files that a folder means, and the paths that none means. */
  files: RegExp;
  defaultPaths: readonly string[];
  reader: Reader;
  /** What to say when no test is found, if the reason is always the same. */
  whatIsRead?: string;
  /** Whether Wanda and Woden are implementations. */
  hasBuiltins: boolean;
  /** Whether a line such as `a* (glob)` is more than its text. */
  usesPatterns: boolean;
  shell: ShellOptions;
}

/** How a dialect runs shell commands. */
export interface ShellOptions {
  /** The shell for transcripts, unless another is chosen. */
  program: string;
  /** Whether output that is not UTF-8 is dropped, as falderal drops it. */
  dropsStrayBytes: boolean;
  /** Whether a crash that passes for an expected error gets a warning. */
  warnsOfCrashes: boolean;
  /** Whether an input that the command cannot receive gets a warning, and stops an update. */
  warnsOfLostInput: boolean;
  /** What is set for transcripts. */
  environment: Readonly<Record<string, string>>;
}

export const MARKDOWN: Dialect = {
  files: MARKDOWN_FILES,
  defaultPaths: ["README.md", "spec"],
  reader: MARKDOWN_READER,
  hasBuiltins: true,
  usesPatterns: true,
  shell: {
    program: "sh",
    dropsStrayBytes: false,
    warnsOfCrashes: true,
    warnsOfLostInput: true,
    environment: {},
  },
};

export const FALDERAL: Dialect = {
  ...MARKDOWN,
  reader: { ...MARKDOWN_READER, needsMarkdown: false, read: readAsFalderal },
  whatIsRead: "--falderal reads only blocks that are indented by four spaces",
  hasBuiltins: false,
  usesPatterns: false,
  shell: {
    ...MARKDOWN.shell,
    dropsStrayBytes: true,
    warnsOfCrashes: false,
    warnsOfLostInput: false,
  },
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
    usesPatterns: true,
    shell: {
      ...MARKDOWN.shell,
      program: "/bin/sh",
      environment: preservesEnvironment ? {} : CRAM_ENVIRONMENT,
    },
  };
}
