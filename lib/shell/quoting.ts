/** The text as one shell word. */
export function shellWord(text: string): string {
  return /^[\w./:=@+,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * Replaces each `%(name)` that has a value. The values are assigned to shell variables in front of
 * the command, and only references to those go into it, so no value is ever read as shell syntax,
 * even where the command has put the variable in quotes of its own.
 */
export function substitute(command: string, values: ReadonlyMap<string, string>): string {
  const variableOf = (name: string): string => `wanda_${name.replaceAll("-", "_")}`;
  /** The quotes and parentheses that are open. */
  const open: string[] = [];
  const expanded = command.replace(
    /%\(([\w-]+)\)|\\(?!%)[^]|\$\(|["'`()]/g,
    (piece, name?: string) => {
      const inside = open.at(-1);
      if (name !== undefined) {
        if (!values.has(name)) return piece;
        const reference = `\${${variableOf(name)}}`;
        return inside === '"' ? reference : inside === "'" ? `'"${reference}"'` : `"${reference}"`;
      }
      // A backslash escapes nothing between single quotes.
      if (inside === "'" ? piece.endsWith("'") : piece === inside) open.pop();
      else if (inside === "'") return piece;
      else if (piece === "$(" || (piece === "(" && inside !== '"')) open.push(")");
      else if (piece === "`" || piece === '"' || (piece === "'" && inside !== '"')) {
        open.push(
          piece,
        );
      }
      return piece;
    },
  );
  const assignments = Array.from(
    values,
    ([name, value]) => `${variableOf(name)}=${shellWord(value)}; `,
  );
  return assignments.join("") + expanded;
}
