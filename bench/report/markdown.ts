export const ABSENT = '–';
export const NOT_MEASURED = 'Not measured in this run.';
export const code = (text: string): string => `\`${text}\``;

/** A table whose first `textColumns` columns are aligned left, and the figures after them right. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): string {
  const rule = headings.map((_, column) => (column < textColumns ? '---' : '---:'));
  return [headings, rule, ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
export function replaceRegion(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`The page has no region from ${open} to ${close}.`);
  return `${page.slice(0, start)}${open}\n${content && `${content.trim()}\n`}${page.slice(end)}`;
}
