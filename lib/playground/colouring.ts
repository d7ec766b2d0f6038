import { type EditorState, type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { type Buffer, endOf, lexemes } from "../editing/lexemes.ts";

export function colouring(bufferOf: (state: EditorState) => Buffer): Extension {
  return EditorView.decorations.of(({ state, viewport }): DecorationSet => {
    const marks = new RangeSetBuilder<Decoration>();
    for (const lexeme of lexemes(bufferOf(state))) {
      if (lexeme.offset > viewport.to) break;
      if (endOf(lexeme) < viewport.from || lexeme.kind === "word") continue;
      marks.add(lexeme.offset, endOf(lexeme), Decoration.mark({ class: `token-${lexeme.kind}` }));
    }
    return marks.finish();
  });
}
