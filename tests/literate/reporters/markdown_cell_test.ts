import { asCell, headingAsCell } from "../../../lib/literate/reporters/markdown_cell.ts";
import { table } from "../matching/judged.ts";

table("a heading's cell has its text, and starts nothing in a table", headingAsCell, [
  ['<a name="add"></a>Adding and [links](x.md "title")', "Adding and links"],
  ["[A *first* look][intro] ![logo](a.png)", "A first look logo"],
  ["[A look][intro] at a[0][1]", "A look at a\\[0\\]\\[1\\]"],
  ["`Vec<T>` &amp; `&amp;` | \\*", "Vec\\<T\\> &amp; \\&amp; \\| \\*"],
  ["See https://example.org/a_b?c=1&d=~e now_", "See https://example.org/a_b?c=1&d=~e now\\_"],
  ["<https://example.org/a_b>", "https://example.org/a_b"],
]);

table("a bare URL is left whole, but not what follows it", asCell, [
  ["www.example.org/a_b <b>", "www.example.org/a_b \\<b\\>"],
  ["https://example.org/a|b", "https://example.org/a\\|b"],
  ["xhttps://example.org/a_b", "xhttps://example.org/a\\_b"],
]);
