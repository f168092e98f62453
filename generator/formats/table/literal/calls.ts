import { exactInteger } from '../numerals.js';
import { quoted, type Refuse, type Row } from '../parsing.js';
import { checkType, type ElementType, namedType } from '../words.js';
import type { Tokens } from './tokens.js';

/** Calls that leave the numbers as they are. */
const WRAPPER =
  /^(?:(?:as)?array|[mM]atrix|mat|tensor|Array|u?int(?:8|16|32|64)|float(?:16|32|64)?|double|single)$/;
const LONGEST_CALL = 64;

/** How many tokens make a call's start, such as `np.array(`; or 0. */
export function callLength(tokens: Tokens, offset: number): number {
  let at = offset;
  while (at < offset + 6 && tokens.peek(at).kind === 'name' && tokens.peek(at + 1).text === '.') at += 2;
  return WRAPPER.test(tokens.peek(at).text) && tokens.peek(at + 1).text === '(' ? at + 2 - offset : 0;
}

/** Takes a call's start, and gives its name. */
export function takeCall(tokens: Tokens): string | undefined {
  const taken = Array.from({ length: callLength(tokens, 0) }, () => tokens.next());
  return taken.at(-2)?.text;
}

/** The extremes of an array, which are all that a type that is declared after it needs. */
export class Extent {
  /** Of a row, unless the array is flat. */
  columns?: number;
  values = 0;
  private readonly witnesses: { low?: string; high?: string; fraction?: string } = {};

  add({ cells, flat }: Row): void {
    const { witnesses } = this;
    [this.columns, this.values] = [flat ? undefined : cells.length, this.values + cells.length];
    for (const cell of cells) {
      if (!(Number(cell) >= Number(witnesses.low))) witnesses.low = cell;
      if (!(Number(cell) <= Number(witnesses.high))) witnesses.high = cell;
      if (witnesses.fraction === undefined && exactInteger(cell) === undefined) witnesses.fraction = cell;
    }
  }

  check(type: ElementType, refuse: Refuse): void {
    for (const cell of Object.values(this.witnesses)) checkType(cell, type, refuse);
  }
}

/** Reads the rest of a call, such as `, dtype=np.int16)`, and checks what it declares. */
export function closeCall(call: string, tokens: Tokens, extent: Extent): void {
  const { line, depth } = tokens.peek();
  const refuse = (problem: string): never => tokens.parsing.refuse(line, problem);
  const words: string[] = [];
  if (tokens.take(',')) {
    while (tokens.peek().depth >= depth && depth > 0 && words.length < LONGEST_CALL)
      words.push(tokens.next().text);
  }
  tokens.expect(')');
  const rest = words.join('').replace(/['"]/g, '');
  const shape = /shape=\(([\d,]*)\)/.exec(rest)?.[1].split(',').filter(Boolean).map(Number);
  const { values, columns = values } = extent;
  if (shape && (shape.reduce((all, size) => all * size, 1) !== values || shape.at(-1) !== columns))
    refuse(
      `the shape is declared as ${shape.join(' x ')}, but there are ${values} values in rows of ${columns}.`,
    );
  const name = /(?:dtype=|^)(?:\w+\.)?(\w+)(?:,|$)/.exec(rest)?.[1] ?? call;
  const type = /^(?:int|long)$/.test(name) ? { name, bits: 64, signed: true } : namedType(name);
  if (type) extent.check(type, refuse);
  else if (name !== call)
    refuse(`the type ${quoted(name)} is not a known type of real numbers. Leave it out.`);
}
