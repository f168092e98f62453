import { isDecimal } from '../numerals.js';
import { quoted, type Refuse, type Row } from '../parsing.js';
import { CLOSERS, opens, type Token, type Tokens } from './tokens.js';

/** How a language writes the inside of an array. */
export interface ListGrammar {
  /** Reads one element, without its sign, and gives it as a decimal numeral with that sign. */
  element(negative: boolean, refuse: Refuse): string;
  /** Blanks alone may separate elements, as in MATLAB and in what NumPy prints. */
  blanksSeparate: boolean;
  /** Whether a line of the outermost list that ends with `last` is a row, and not a piece of a flat list. */
  endsRow?(last: Token, values: number): boolean;
}

const DEEPEST = 8;
/** A longer line of a flat list is passed on in pieces. */
const PIECE = 4096;
const LOOKAHEAD = 2 ** 16;

export function decimalElement(text: string, negative: boolean, refuse: Refuse): string {
  if (!isDecimal(text)) refuse(`${quoted(text)} is not a number. Write each element as a plain number.`);
  return negative ? `-${text}` : text;
}

/** Reads nested lists in any brackets. Each innermost list is a row, over however many lines it runs. */
export class Lists {
  /** How many lists the first list at each level holds. */
  private readonly counts: number[] = [];
  private leafLevel?: number;
  private rows = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly grammar: ListGrammar,
  ) {}

  /** One array. */
  array(): Generator<Row> {
    return this.list([]);
  }

  /** Lists that follow each other with no brackets around them all: rows, or else whole arrays. */
  *sequence(): Generator<Row> {
    const { tokens } = this;
    const asRows = this.isRowBeforeAnother();
    for (let index = 0; opens(tokens.peek()); index++) {
      if (index === 1 && this.leafLevel === 0) tokens.refuseNext('the end of the array');
      for (const row of this.list(asRows ? [index] : []))
        yield index > 0 && !asRows ? { ...row, stacked: true } : row;
      if (/^[,;]$/.test(tokens.peek().text)) tokens.next();
    }
  }

  private isRowBeforeAnother(): boolean {
    const { tokens } = this;
    if (this.startsList(1)) return false;
    const { depth } = tokens.peek();
    let offset = 1;
    while (offset < LOOKAHEAD && tokens.peek(offset).depth > depth) offset++;
    return opens(tokens.peek(offset + (/^[,;]$/.test(tokens.peek(offset + 1).text) ? 2 : 1)));
  }

  /** A cast such as (short) is no list. */
  private startsList(offset = 0): boolean {
    const token = this.tokens.peek(offset);
    return opens(token) && (token.text !== '(' || this.tokens.peek(offset + 1).kind !== 'name');
  }

  private *list(path: number[]): Generator<Row> {
    const { tokens } = this;
    const { text, line } = tokens.next();
    const refuse = (problem: string): never => tokens.parsing.refuse(line, problem);
    if (path.length === DEEPEST) refuse(`the brackets are nested more than ${DEEPEST} deep.`);
    if (!this.startsList()) {
      if ((this.leafLevel ??= path.length) !== path.length)
        refuse('this list is nested to another depth than the first.');
      return yield* this.numbers(CLOSERS[text], path, line);
    }
    let count = 0;
    while (!tokens.take(CLOSERS[text])) {
      if (!this.startsList()) tokens.refuseNext(`a list or "${CLOSERS[text]}"`);
      yield* this.list([...path, count++]);
      if (tokens.take(',')) continue;
      if (this.grammar.blanksSeparate) tokens.take(';');
      else if (tokens.peek().text !== CLOSERS[text]) tokens.refuseNext(`"," or "${CLOSERS[text]}"`);
    }
    const first = (this.counts[path.length] ??= count);
    if (count !== first) refuse(`this list holds ${count} lists, and the first like it holds ${first}.`);
  }

  private element(): string {
    const { tokens } = this;
    const { text, line } = tokens.peek();
    const refuse = (problem: string): never => tokens.parsing.refuse(line, problem);
    if (text === '...')
      refuse('"..." stands for values that were not printed. Save the whole array, or print it in full.');
    if (text === ',' || text === ';') refuse('a value is missing. Write 0 for zero.');
    if (tokens.peek().kind === 'end') refuse('the file ends inside an array.');
    if (text === '-' || text === '+') tokens.next();
    return this.grammar.element(text === '-', refuse);
  }

  /** Passes what separates two elements of a row, and says what it was. 1 - 2 and 1-2 are sums, and are refused. */
  private separator(closer: string): ',' | ' ' | undefined {
    const { tokens } = this;
    if (tokens.take(',')) return ',';
    const next = tokens.peek();
    if (next.text === closer || (next.text === ';' && this.grammar.blanksSeparate)) return undefined;
    const isOperator =
      next.kind === 'mark' && next.text !== '...' && (!/^[-+]$/.test(next.text) || tokens.peek(1).spaced);
    if (next.kind === 'end') tokens.refuseNext(`"${closer}"`);
    if (!this.grammar.blanksSeparate || !next.spaced || isOperator)
      tokens.parsing.refuse(
        next.line,
        `${quoted(next.text)} follows a number where "," or "${closer}" should. Write each element as a plain number.`,
      );
    return next.startsLine ? undefined : ' ';
  }

  private *numbers(closer: string, path: number[], opened: number): Generator<Row> {
    const { tokens, grammar } = this;
    const { parsing } = tokens;
    const outermost = path.length === 0;
    const stacked = path.slice(0, -1).some((index) => index > 0);
    if (tokens.peek().text === closer) parsing.refuse(opened, 'this list is empty.');
    let [cells, line, flat, between]: [string[], number, boolean?, string?] = [[], tokens.peek().line];
    for (let ended = false; !ended;) {
      const last = tokens.peek(/^[-+]$/.test(tokens.peek().text) ? 1 : 0);
      cells.push(this.element());
      const comma = tokens.peek();
      const separator = this.separator(closer);
      if (separator && separator !== (between ??= separator))
        parsing.refuse(
          last.line,
          'both commas and blanks separate numbers here. Use one of them, and decimal points.',
        );
      const semicolon = outermost && grammar.blanksSeparate && tokens.take(';');
      ended = tokens.take(closer);
      if (!outermost || flat === false) parsing.checkSize(this.rows + 1, cells.length, line);
      const atBreak =
        outermost && (semicolon || tokens.peek().startsLine || (flat !== false && cells.length === PIECE));
      if (!ended && !atBreak) continue;
      if (outermost) {
        const isRow =
          semicolon ||
          (!ended &&
            tokens.peek().startsLine &&
            grammar.endsRow?.(separator === ',' ? comma : last, cells.length));
        if (semicolon && flat && !ended)
          parsing.refuse(
            last.line,
            'a semicolon ends a row here, but the lines above run on. End each row alike.',
          );
        flat ??= !isRow;
      }
      yield { cells, line, flat, stacked };
      if (!flat) this.rows++;
      [cells, line, between] = [[], tokens.peek().line, undefined];
    }
  }
}
