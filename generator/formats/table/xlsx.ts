import { posix } from 'node:path';
import { type UserFile, wholeOf } from '../read-file.js';
import { Cursor } from './cursor.js';
import type { Line } from './delimited/cells.js';
import { gridOf } from './delimited/grid.js';
import { memoryWords } from './memory.js';
import { type Found, listed, type Parsing, quoted, type Row } from './parsing.js';
import { chosenVariable, type Variable } from './variables.js';
import { WorkbookParts, type XmlEvent } from './workbook-parts.js';

const WORKBOOK = 'xl/workbook.xml';
const MEBIBYTE = 2 ** 20;
const LAST_COLUMN = 16384;
/** The formats 14 to 22 and 45 to 47 of ECMA-376. */
const BUILT_IN_DATE = /^(?:1[4-9]|2[0-2]|4[5-7])$/;

export const isZip = (head: Uint8Array): boolean =>
  String.fromCharCode(...head.subarray(0, 4)) === 'PK\x03\x04';

function elements(parts: WorkbookParts, file: string, name: string): Record<string, string>[] {
  return [...parts.events(file, MEBIBYTE)].flatMap(({ open, attributes = {} }) =>
    open === name ? [attributes] : [],
  );
}

/** The text of an element that has just opened: that of its values and runs, without formulas or phonetic hints. */
function textUntil(end: string, events: Cursor<XmlEvent>): { value: string; formula: boolean } {
  let [value, formula, inValue, inHint] = ['', false, false, false];
  for (let event; (event = events.next()) && event.close !== end;) {
    const name = event.open ?? event.close;
    if (name === 'v' || name === 't') inValue = event.open !== undefined;
    else if (name === 'rPh') inHint = event.open !== undefined;
    else if (name === 'f') formula = true;
    else if (inValue && !inHint) value += event.text ?? '';
  }
  return { value, formula };
}

function sharedStrings(parts: WorkbookParts, file?: string): string[] {
  const events = new Cursor(file === undefined ? [] : parts.events(file, 64 * MEBIBYTE));
  const strings: string[] = [];
  for (const { open } of events) if (open === 'si') strings.push(textUntil('si', events).value);
  return strings;
}

/** Whether each cell style shows a date or a time, which is what a spreadsheet makes of a typed 1/2. */
function dateStyles(parts: WorkbookParts, file?: string): boolean[] {
  const codes = new Map<string, string>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  for (const { open, close, attributes = {} } of file === undefined
    ? []
    : parts.events(file, 64 * MEBIBYTE)) {
    const { numFmtId: id = '0', formatCode = '' } = attributes;
    if (open === 'numFmt')
      codes.set(id, formatCode.slice(0, 256).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, ''));
    else if ((open ?? close) === 'cellXfs') inCellStyles = open !== undefined;
    else if (open === 'xf' && inCellStyles)
      styles.push(BUILT_IN_DATE.test(id) || /[dmyhs]/i.test(codes.get(id) ?? ''));
  }
  return styles;
}

/** What the cells of every sheet refer to. */
interface Shared {
  strings: string[];
  dates: boolean[];
}

function cellText(
  value: string,
  { t: type = 'n', s: style }: Record<string, string>,
  shared: Shared,
): string | undefined {
  if (type === 's') return shared.strings[Number(value)];
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  return type === 'n' && value !== '' && shared.dates[Number(style)] ? `${value} as a date` : value;
}

/** From 0: 27 for "AB12". */
function columnOf(reference: string): number {
  return (
    [...reference.replace(/\d+$/, '')].reduce(
      (column, letter) => 26 * column + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  );
}

function* sheetLines(xml: Iterable<XmlEvent>, shared: Shared, parsing: Parsing): Generator<Line> {
  const events = new Cursor(xml);
  let [number, column, cells]: [number, number, string[]] = [0, 0, []];
  for (const { open, close, attributes = {} } of events) {
    if (open === 'row') {
      const next = attributes.r === undefined ? number + 1 : Number(attributes.r);
      if (!(next > number))
        parsing.refuse(0, `its rows are out of order after row ${number}. Save it again.`);
      [number, column, cells] = [next, -1, []];
    } else if (open === 'c') {
      const next = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
      if (!(next > column && next < LAST_COLUMN))
        parsing.refuse(number, 'its cells are out of order. Save it again.');
      column = next;
      const { value, formula } = textUntil('c', events);
      if (formula && value === '' && attributes.t !== 'str')
        parsing.refuse(
          number,
          `the formula in ${quoted(attributes.r ?? '')} has no saved value. Open the workbook and save it again.`,
        );
      const text = cellText(value, attributes, shared);
      if (text === undefined)
        parsing.refuse(number, 'a cell refers to text that is not there. Save it again.');
      if (text.trim() === '') continue;
      while (cells.length < column) cells.push('');
      cells.push(text.trim());
    } else if (close === 'row' && cells.length > 0) yield { number, cells, text: cells.join(' ').trim() };
  }
}

function sheetTable(lines: Iterable<Line>, parsing: Parsing): Found {
  const radix = parsing.option('radix') ?? 10;
  if (radix === 10) return { ...gridOf(lines, ['\t'], parsing), format: 'an Excel sheet' };
  function* words(): Generator<Row> {
    for (const { number, cells = [] } of lines) yield { line: number, cells };
  }
  const found = memoryWords(words(), radix, parsing);
  return { ...found, format: `an Excel sheet of ${found.format}` };
}

/** An Excel workbook. A sheet is laid out like delimited text, and a formula counts as its saved value. */
export function workbook(file: UserFile, parsing: Parsing): Found {
  const parts = new WorkbookParts(wholeOf(file), parsing.source);
  if (!parts.names.includes(WORKBOOK)) {
    const names = listed(parts.names.map(quoted), 3);
    parsing.refuse(
      0,
      `it is a zip archive of ${names}, and no .xlsx workbook. Give one table, as .xlsx, .npy or text.`,
    );
  }
  const links = elements(parts, 'xl/_rels/workbook.xml.rels', 'Relationship');
  const target = (matches: (link: Record<string, string>) => boolean): string | undefined => {
    const path = links.find(matches)?.Target;
    return path && posix.resolve('/xl', path).slice(1);
  };
  const shared = {
    strings: sharedStrings(
      parts,
      target(({ Type }) => /sharedStrings$/.test(Type)),
    ),
    dates: dateStyles(
      parts,
      target(({ Type }) => /styles$/.test(Type)),
    ),
  };
  const sheets = elements(parts, WORKBOOK, 'sheet').flatMap(({ name, id }): Variable[] => {
    const path = target(({ Id }) => Id === id) ?? '';
    const events = (): Generator<XmlEvent> => parts.events(path, 2048 * MEBIBYTE);
    const open = (): Found => sheetTable(sheetLines(events(), shared, parsing), parsing);
    for (const event of events()) if (/^[vtf]$/.test(event.open ?? '')) return [{ name, line: 0, open }];
    return [];
  });
  return chosenVariable(sheets, parsing, 'sheet');
}
