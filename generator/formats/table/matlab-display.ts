import { Cursor } from './cursor.js';
import { isDecimal } from './numerals.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import type { Text, TextLine } from './text.js';
import { chosenVariable, type Variable } from './variables.js';
import { checkType, type ElementType, namedType } from './words.js';

const NAME = /^ *([A-Za-z][\w.]{0,80}(?:\([:,\d]{1,20}\))?) *= *$/m;
const COLUMNS = /^ *Columns? (\d+)(?: (?:through|and) (\d+))?:? *$/m;
const SCALE = /^ *(?:Common scale factor is *)?1(?:\.0+)?e([+-]\d{1,3}) *\* *$/m;
const SIZE = /^ *(\d+)[x×](\d+) (\w+) (?:matrix|array|(?:row|column) vector) *$/;
/** A prompt, or the heading of a special matrix that is shown in full. */
const ASIDE = /^ *(?:>>|octave:\d+>|[%#]|```|(?:Diagonal|Permutation) Matrix *$)/;

export function isMatlabDisplay(sample: string): boolean {
  if (COLUMNS.test(sample) || SCALE.test(sample)) return true;
  // "K =" may also be the title of delimited text.
  const below = sample.slice(NAME.exec(sample)?.index ?? sample.length).split('\n', 100);
  const [first, ...rest] = below.slice(1).filter((line) => line.trim() !== '' && !ASIDE.test(line));
  return (
    (SIZE.test(first) || /^[-+.\d\seE]*\d *$/.test(first)) && !rest.some((line) => /\d *[,;|]/.test(line))
  );
}

/** One variable's lines. Blocks of columns are joined side by side, so only they are held. */
function* displayedRows(lines: Cursor<TextLine>, parsing: Parsing): Generator<Row> {
  const held: Row[] = [];
  let block: { line: number; width: number; rows: number } | undefined;
  let declared: { line: number; rows: number; columns: number; type?: ElementType } | undefined;
  let [exponent, count, width] = ['', 0, 0];
  const endBlock = (): void => {
    if (block && block.rows !== held.length)
      parsing.refuse(block.line, `these columns have ${block.rows} rows, and the first have ${held.length}.`);
  };

  for (let line; (line = lines.peek()) && !NAME.test(line.text); lines.next()) {
    const { number, text } = line;
    const refuse = (problem: string): never => parsing.refuse(number, problem);
    if (text.trim() === '') continue;
    const atStart = count === 0 && !block;
    const [columns, scale, size] = [COLUMNS, SCALE, SIZE].map((pattern) => pattern.exec(text));
    if (ASIDE.test(text)) parsing.leaveOut(`the line ${quoted(text.trim())}`);
    else if (scale && atStart) {
      exponent = scale[1];
      parsing.remark(`times 1e${Number(exponent)}`);
    } else if (size && atStart) {
      declared = { line: number, rows: Number(size[1]), columns: Number(size[2]), type: namedType(size[3]) };
      parsing.checkSize(declared.rows, declared.columns, number, { declared: true });
    } else if (columns && (block || atStart)) {
      endBlock();
      const [first, last] = [Number(columns[1]), Number(columns[2] ?? columns[1])];
      if (first !== width + 1 || last < first) refuse(`column ${width + 1} should come next.`);
      parsing.checkSize(1, (width = last), number);
      block = { line: number, width: last - first + 1, rows: 0 };
    } else {
      const cells = text
        .trim()
        .split(/\s+/)
        .map((cell) => {
          if (!isDecimal(cell)) refuse(`${quoted(cell)} is not a number.`);
          if (declared?.type) checkType(cell, declared.type, refuse);
          const [mantissa, own = '0'] = cell.split(/e/i);
          return exponent ? `${mantissa}e${Number(own) + Number(exponent)}` : cell;
        });
      if (block) {
        if (cells.length !== block.width)
          refuse(`this row has ${cells.length} values, under a heading for ${block.width}.`);
        if (block.width === width) held.push({ cells, line: number });
        else held[block.rows]?.cells.push(...cells);
        parsing.checkSize((count = held.length), width, number);
        block.rows++;
      } else {
        [count, width] = [count + 1, cells.length];
        yield { cells, line: number };
      }
    }
  }
  endBlock();
  if (declared && (declared.rows !== count || declared.columns !== width))
    parsing.refuse(
      declared.line,
      `it declares ${declared.rows} x ${declared.columns}, and ${count} x ${width} follow.`,
    );
  yield* held;
}

function* variables(text: Text, parsing: Parsing): Generator<Variable> {
  const lines = new Cursor(text.lines());
  const open = (): Found => ({ format: 'a MATLAB or Octave display', rows: displayedRows(lines, parsing) });
  let started = false;
  for (let line; (line = lines.peek());) {
    const name = NAME.exec(line.text)?.[1];
    const isData = !ASIDE.test(line.text) && (/^\s*[-+.]?\d/.test(line.text) || COLUMNS.test(line.text));
    if (name !== undefined || (isData && !started)) {
      if (name !== undefined) lines.next();
      started = true;
      yield { name, line: line.number, open };
      continue;
    }
    if (!started && line.text.trim() !== '') parsing.leaveOut(`the line ${quoted(line.text.trim())}`);
    lines.next();
  }
}

/** What MATLAB and Octave show for a matrix, with its common factor and its blocks of columns. */
export function matlabDisplay(text: Text, parsing: Parsing): Found {
  return chosenVariable(variables(text, parsing), parsing, 'variable');
}
