import { Refusal } from '../../errors.js';
import { counted } from '../../messages.js';
import type { Coding } from '../../plan/sample-format.js';
import { CHUNK_BYTES, type UserFile } from '../read-file.js';
import type { ReadingOptions } from '../reading-options.js';
import type { Reading } from '../reading.js';

/** What an option expects of its file. */
export interface Wanted {
  /** A list may have any layout. Vectors are rows, which may come in blocks. */
  kind: 'matrix' | 'list' | 'graph' | 'vectors';
  limit: { columns: number; rows(columns: number): number; nonZeros?: number; advice: string };
  /** One number a line is usual, so a column like 1,5 holds decimal commas. */
  decimalColumn?: boolean;
  /** Of two columns, a first that counts the rows is no data. */
  mayBeIndexed?: boolean;
  /** The port that vectors are for. It gives a flat list its rows, and words their width and sign. */
  port?: Coding & { lanes: number };
  /** The user's --graph-format. */
  graphFormat?: string;
}

export interface Row {
  /** Each number as text in JavaScript's notation, so that no digit is lost. */
  cells: string[];
  /** Where it starts, from 1; or 0 in a file without lines. */
  line: number;
  /** It is only a line's worth of a flat list. */
  flat?: boolean;
  /** It belongs to a later matrix of several. */
  stacked?: boolean;
}

/** What a parser finds. Its rows are parsed as they are asked for. */
export interface Found {
  /** Such as "a C array". */
  format: string;
  header?: string[];
  rows: Iterable<Row>;
  /** Only line ends make its rows, so --shape may cut others. */
  loose?: boolean;
}

/** What a file declares about its graph. */
export interface GraphFacts {
  /** It is a list of edges, or certainly not one. */
  form?: 'edges' | 'matrix';
  nodes?: number;
  /** The number of the first node. */
  first?: number;
  names?: string[];
  /** The file's column for each of the table's, from 0. */
  columns?: number[];
}

export type Refuse = (problem: string) => never;

/** A user's text inside a message: short, and free of control characters. */
export function quoted(text: string): string {
  return `"${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{C}/gu, '?')}"`;
}

/** Such as "m.csv, row 2 (line 4), column 3". The row and the column count from 0, and the words from 1. */
export function place(source: string, row: number, line: number, column?: number): string {
  const where = line === 0 || line === row + 1 ? '' : ` (line ${line})`;
  return `${source}, row ${row + 1}${where}${column === undefined ? '' : `, column ${column + 1}`}`;
}

const MOST_NAMED = 6;

/** "a, b and c", cut short. */
export function listed(items: string[], most = MOST_NAMED): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** The parsing of one file: what is wanted of it, and an account of what was made of it. */
export class Parsing {
  readonly source: string;
  /** Reading on to its end costs nothing. */
  readonly isShort: boolean;
  /** The rows and the columns that lines outside the table give. */
  readonly statedSize: (number | undefined)[] = [undefined, undefined];
  readonly graph: GraphFacts = {};
  private readonly remarks = new Set<string>();
  private readonly named = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(
    file: UserFile,
    readonly wanted: Wanted,
    private readonly reading: Reading,
  ) {
    this.source = file.name;
    this.isShort = file.head.length < CHUNK_BYTES;
  }

  option<Key extends keyof ReadingOptions>(key: Key): ReadingOptions[Key] {
    return this.reading.option(key);
  }

  /** The user's --labels: whether the first row, and the first column, are labels. */
  labels(): { row: boolean; column: boolean } | undefined {
    const given = this.option('labels');
    return (
      given && {
        row: given === 'both' || given === 'first-row',
        column: given === 'both' || given === 'first-column',
      }
    );
  }

  /** Refuses a row or a column that may be labels or data. */
  refuseLabels(line: number, doubt: string, where: 'first-row' | 'first-column'): never {
    this.refuse(line, `${doubt}. Add --labels ${where} to leave it out, or --labels none to read it.`);
  }

  /** The user's --shape, which neither a list nor a list of edges has. */
  shape(): string | undefined {
    return this.wanted.kind === 'list' || this.graph.form === 'edges' ? undefined : this.option('shape');
  }

  /** A line of 0 stands for the whole file. */
  refuse(line: number, problem: string): never {
    throw new Refusal(`${this.source}${line > 0 ? `, line ${line}` : ''}: ${problem}`);
  }

  refuseCell(row: number, line: number, column: number | undefined, problem: string): never {
    throw new Refusal(`${place(this.source, row, line, column)}: ${problem}`);
  }

  /** Refuses a table that has at least, or declares, this size. */
  checkSize(rows: number, columns: number, line: number, { declared = false } = {}): void {
    const { limit } = this.wanted;
    const most = limit.rows(Math.min(columns, limit.columns));
    if (rows <= most && columns <= limit.columns) return;
    if (declared) this.refuse(line, `its size, ${rows} x ${columns}, is past the limit. ${limit.advice}`);
    const [row, column] = rows > most ? [most, 0] : [rows - 1, limit.columns];
    this.refuseCell(row, line, column, `past the limit. ${limit.advice}`);
  }

  /** Refuses a flat list that no shape could bring within the limit. */
  checkCount(values: number, line: number): void {
    const { limit } = this.wanted;
    const most = Math.max(limit.rows(1), limit.columns * limit.rows(limit.columns));
    if (values > most) this.refuse(line, `more than ${most} values are past the limit. ${limit.advice}`);
  }

  /** How the numbers were taken, such as "with decimal commas". */
  remark(words: string): void {
    this.remarks.add(words);
  }

  /** One thing that is not read, such as "the header". */
  leaveOut(words: string): void {
    if (this.named.size < MOST_NAMED) this.named.add(words);
    else if (!this.named.has(words)) this.leaveOutOne('other item');
  }

  /** A line that is not read. It may still declare a size, as in "rows: 2". */
  leaveOutLine(text: string): void {
    this.leaveOut(`the line ${quoted(text.trim())}`);
    for (const [, side, size] of text.matchAll(/\b(row|col|column)s *[:=] *(\d+)\b/gi))
      this.statedSize[/row/i.test(side) ? 0 : 1] = Number(size);
  }

  /** One of many, such as "comment". */
  leaveOutOne(noun: string): void {
    this.counts.set(noun, (this.counts.get(noun) ?? 0) + 1);
  }

  /** Tells the user what was read, in one line. */
  report(format: string, shape: string): void {
    const omitted = [...this.named, ...[...this.counts].map(([noun, count]) => counted(count, noun))];
    const rest = omitted.length > 0 ? `; left out ${listed(omitted, Infinity)}` : '';
    const source = this.source.replace(/\p{C}/gu, '?');
    this.reading.say(`Read ${source} as ${[format, ...this.remarks].join(', ')}: ${shape}${rest}.`);
  }
}
