import type { Progress } from '../errors.js';
import { counted } from '../messages.js';
import type { Coding } from '../plan/sample-format.js';
import type { UserFile } from './read-file.js';
import type { ReadingOptions } from './reading-options.js';
import { Reading } from './reading.js';
import { exactInteger } from './table/numerals.js';
import { Parsing, place, quoted } from './table/parsing.js';
import { recognised } from './table/recognise.js';
import { shaped } from './table/shape.js';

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

/** Far past any port, so that the caller, who knows of type columns, refuses most wrong lengths. */
const LONGEST_ROW = 2 ** 17;

/** A table of input vectors, exact at any size. After the last row, `progress` hears what was read. */
export function openVectorFile(
  file: UserFile,
  port: Coding & { lanes: number },
  options: ReadingOptions,
  progress?: Progress,
): VectorFile {
  const reading = new Reading(options, progress);
  const limit = {
    columns: LONGEST_ROW,
    rows: () => Infinity,
    advice: `Give one vector of ${port.lanes} a line.`,
  };
  const parsing = new Parsing(file, { kind: 'vectors', port, limit }, reading);
  const found = recognised(file, parsing);

  function* rows(): Generator<VectorRow> {
    let count = 0;
    for (const { cells, line } of shaped(found, parsing)) {
      const row = count++;
      const values = cells.map(
        (cell, column) =>
          exactInteger(cell) ?? parsing.refuseCell(row, line, column, `${quoted(cell)} is not an integer.`),
      );
      yield { values, place: (column) => place(file.name, row, line, column) };
    }
    parsing.report(found.format, `${counted(count, 'vector')} of ${port.lanes}`);
    reading.noteIdleOptions();
  }
  return { header: found.header, rows: rows() };
}
