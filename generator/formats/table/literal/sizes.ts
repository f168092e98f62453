import { Cursor } from '../cursor.js';
import type { Parsing, Row } from '../parsing.js';
import { recut } from '../shape.js';
import type { Token } from './tokens.js';

/** The length of each dimension, outermost first. One that is left open or cannot be worked out is undefined. */
export type Sizes = (number | undefined)[];

const OPERATORS: Record<string, (a: number, b: number) => number>[] = [
  { '<': (a, b) => a * 2 ** b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b) },
];

/** The value of a size such as `2 * N - 1`, if it has only whole numbers, known constants, brackets and + - * / <<. */
export function constantValue(expression: Token[], constants: Map<string, number>): number | undefined {
  const words = expression.map(({ text }) => text).filter((text) => text !== '`');
  let at = 0;
  const operand = (): number => {
    const word = words[at++];
    if (word !== '(')
      return /^(?:0|[1-9]\d*)[ul]*$/i.test(word) ? parseInt(word) : (constants.get(word) ?? NaN);
    const inner = level(0);
    return words[at++] === ')' ? inner : NaN;
  };
  const level = (rank: number): number => {
    if (rank === OPERATORS.length) return operand();
    let value = level(rank + 1);
    while (Object.hasOwn(OPERATORS[rank], words[at])) {
      const operator = words[at++];
      if (operator === '<' && words[at++] !== '<') return NaN;
      value = OPERATORS[rank][operator](value, level(rank + 1));
    }
    return value;
  };
  const value = words.length < 64 ? level(0) : NaN;
  return at === words.length && Number.isSafeInteger(value) ? value : undefined;
}

const product = (sizes: Sizes): number | undefined =>
  sizes.includes(undefined) ? undefined : (sizes as number[]).reduce((all, size) => all * size, 1);

/** The rows of an array, checked against its declaration. A flat list takes its shape from there. */
export function* inDeclaredSizes(
  given: Iterable<Row>,
  sizes: Sizes,
  line: number,
  parsing: Parsing,
): Generator<Row> {
  if (sizes.length === 0) return yield* given;
  const declared = sizes.map((size) => `[${size ?? ''}]`).join('');
  const refuse = (at: number, found: string): never =>
    parsing.refuse(at, `the array is declared as ${declared}, but ${found}. Give every element.`);
  if (sizes.some((size) => size !== undefined && size < 1)) refuse(line, 'a size must be 1 or more');
  const [total, columns] = [product(sizes), sizes.length > 1 ? sizes.at(-1) : undefined];
  const height = sizes.length > 2 ? sizes.at(-2) : undefined;
  if (columns !== undefined)
    parsing.checkSize((total ?? columns) / columns, columns, line, { declared: true });
  else if (total !== undefined) parsing.checkCount(total, line);

  const rows = new Cursor(given);
  const isFlat = rows.peek()?.flat;
  const isOneLine = isFlat && !rows.peek(1);
  const needsShape = parsing.wanted.kind === 'matrix' || parsing.wanted.kind === 'graph';
  if (isOneLine && sizes.length > 1 && columns === undefined && needsShape && !parsing.shape())
    parsing.refuse(
      line,
      'the file does not settle the sizes of this array. Give its rows and columns with --shape.',
    );
  let [count, values] = [0, 0];
  for (const row of isFlat && columns !== undefined ? recut(rows, columns) : rows) {
    if (columns !== undefined && row.cells.length !== columns)
      refuse(row.line, `this row has ${row.cells.length}`);
    values += row.cells.length;
    yield height !== undefined && count >= height ? { ...row, stacked: true } : row;
    count++;
  }
  if (total !== undefined && values !== total && !(sizes.length === 1 && !isFlat && count === total))
    refuse(line, `it has ${values} values`);
  if (sizes.length === 2 && !isFlat && count !== (sizes[0] ?? count)) refuse(line, `it has ${count} rows`);
}
