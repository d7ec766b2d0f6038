import process from "node:process";

// `deno run` resolves every package that it can see an import of, which for these would make each
// command start a tenth slower. It sees none through a variable. `deno compile` follows the types.
export type * from "npm:vscode-languageserver@11.0.2/node";
export type { TextDocument } from "npm:vscode-languageserver-textdocument@1.0.16";

const SERVER = "npm:vscode-languageserver@11.0.2/node";
const DOCUMENTS = "npm:vscode-languageserver-textdocument@1.0.16";

// If the library saw `--clientProcessId`, it would poll that process, and quit for want of permission to.
process.argv.length = 2;

export const protocol: typeof import("npm:vscode-languageserver@11.0.2/node") = await import(
  SERVER
);

export const textDocument: typeof import("npm:vscode-languageserver-textdocument@1.0.16") =
  await import(DOCUMENTS);
