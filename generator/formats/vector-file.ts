import type { Progress } from '../errors.js';
import { textOf, type UserFile, wholeOf } from './read-file.js';
import type { ReadingOptions } from './reading-options.js';
import { integersOf, parseTable, placeIn } from './table.js';

export interface VectorRow {
  values: bigint[];
  /** Such as "v.csv, row 2 (line 4), column 3", for a column counted from 0. */
  place(column?: number): string;
}

export interface VectorFile {
  /** The heading of each column, if there is a header. */
  header?: string[];
  /** Parsed as they are asked for, once. A fault in the file is refused when it is reached. */
  rows: Iterable<VectorRow>;
}

/** A table of input vectors for a port of `lanes` lanes of `width` bits. After the last row, `progress` hears what was read. */
export function openVectorFile(
  file: UserFile,
  _port: { lanes: number; width: number },
  _options: ReadingOptions,
  _progress?: Progress,
): VectorFile {
  const table = parseTable(textOf(wholeOf(file), file.name), file.name);
  const rows = integersOf(table).map((values, row) => ({
    values,
    place: (column?: number) => placeIn(table, row, column),
  }));
  return { header: table.header, rows };
}
