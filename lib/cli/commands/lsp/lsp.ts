// The language server. It only translates between the protocol and what the rest of lib/ knows.
import { setColorEnabled } from "@std/fmt/colors";
import process from "node:process";
import type { Arguments } from "../../arguments.ts";
import { UsageError } from "../../failure.ts";
import { VERSION } from "../../help.ts";
import { settingsOf } from "../../program.ts";
import { OpenFiles } from "./open_files.ts";
import { type Program, TOKEN_LEGEND } from "./program.ts";
import {
  type CodeAction,
  type CodeActionParams,
  type InitializeResult,
  protocol,
  type Range,
  textDocument,
  type TextDocumentIdentifier,
} from "./protocol.ts";
import type { Revision } from "./revision.ts";

const INTRODUCTION: InitializeResult = {
  serverInfo: { name: "wanda", version: VERSION },
  capabilities: {
    textDocumentSync: { openClose: true, change: protocol.TextDocumentSyncKind.Incremental },
    codeActionProvider: { codeActionKinds: [protocol.CodeActionKind.QuickFix] },
    completionProvider: {},
    definitionProvider: true,
    hoverProvider: true,
    semanticTokensProvider: {
      legend: { tokenTypes: TOKEN_LEGEND, tokenModifiers: [] },
      full: true,
    },
  },
};

/** An editor may ask for the fixes of a whole file, and each of a spec's takes a pass over it. */
const MOST_QUICK_FIXES = 10;

/** It never returns: the library ends the process when the editor says so, or has gone. */
export function lsp(args: Arguments): Promise<never> {
  if (args.paths.length > 0) throw new UsageError("lsp takes no file; an editor starts it");
  const settings = settingsOf(args);
  setColorEnabled(false);
  const connection = protocol.createConnection(process.stdin, process.stdout);
  const documents = new protocol.TextDocuments(textDocument.TextDocument);
  const files = new OpenFiles(
    settings,
    ({ uri, version }, diagnostics) =>
      void connection.sendDiagnostics({ uri, version, diagnostics }),
  );
  const programOf = ({ uri }: TextDocumentIdentifier): Program | undefined =>
    files.revisionOf(uri)?.program;

  documents.onDidChangeContent(({ document }) => files.check(document));
  documents.onDidClose(({ document }) => {
    files.close(document);
    connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });

  // `onInitialize` would also poll the editor's process, and quit for want of permission to.
  connection.onRequest(protocol.InitializeRequest.type, () => INTRODUCTION);
  connection.onHover((at) => programOf(at.textDocument)?.hover(at.position));
  connection.onCompletion((at) => programOf(at.textDocument)?.completions(at.position));
  connection.onDefinition((at) => programOf(at.textDocument)?.definitions(at.position));
  connection.onCodeAction((at) => quickFixes(files.revisionOf(at.textDocument.uri), at));
  connection.languages.semanticTokens.on((at) =>
    programOf(at.textDocument)?.semanticTokens() ?? { data: [] }
  );
  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}

async function quickFixes(
  revision: Revision | undefined,
  { textDocument: { uri }, range }: CodeActionParams,
): Promise<CodeAction[]> {
  const problems = await revision?.problems() ?? [];
  return problems
    .filter(({ diagnostic, quickFix }) => quickFix && shareALine(diagnostic.range, range))
    .slice(0, MOST_QUICK_FIXES)
    .flatMap(({ diagnostic, quickFix }) => {
      const fix = quickFix!();
      if (!fix) return [];
      const kind = protocol.CodeActionKind.QuickFix;
      const edit = { changes: { [uri]: [fix.edit] } };
      return { title: fix.title, kind, diagnostics: [diagnostic], edit };
    });
}

/** Some editors give only the cursor, which need not be on the very word. */
function shareALine(a: Range, b: Range): boolean {
  return a.start.line <= b.end.line && b.start.line <= a.end.line;
}
