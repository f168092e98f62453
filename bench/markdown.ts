export type Cell = string | number | undefined;

export function formatCell(cell: Cell): string {
  return typeof cell === 'number' ? cell.toLocaleString('en-US', { maximumFractionDigits: 2 }) : (cell ?? '');
}

/** "forward / inverse" */
export function pair(cells: Cell[]): string {
  return cells.map((cell) => formatCell(cell) || '–').join(' / ');
}

export function markdownTable(header: string[], rows: Cell[][]): string {
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map(formatCell).join(' | ')} |`)
    .join('\n');
}

/** Maps one item at a time, so that jobs do not compete for memory. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/** A change in percent, with its sign. */
export function signed(percent?: number): string {
  return percent === undefined ? '' : `${percent < 0 ? '−' : '+'}${Math.abs(percent).toFixed(2)}`;
}
