import { Cursor } from '../cursor.js';
import { type Parsing, quoted } from '../parsing.js';
import type { Text } from '../text.js';

export interface Token {
  /** A number is any word that starts like one. A mark is one character, or `'{` or `...`. */
  kind: 'number' | 'name' | 'string' | 'mark' | 'end';
  text: string;
  line: number;
  /** The characters before it on its line. */
  column: number;
  /** Blanks or a comment come before it. */
  spaced: boolean;
  /** A line ends before it, and is not continued. */
  startsLine: boolean;
  /** The brackets around it. A bracket is outside its own pair. */
  depth: number;
}

/** What differs between languages. */
export interface Lexicon {
  /** The start of a comment that runs to the end of its line. */
  lineComment: RegExp;
  blockComments: Record<string, string>;
  /** Strings other than those in double quotes. */
  string?: RegExp;
  /** It joins its line to the next. */
  continuation: RegExp;
}

export const CLOSERS: Record<string, string> = { '[': ']', '{': '}', "'{": '}', '(': ')' };
export const opens = ({ kind, text }: Token): boolean => kind === 'mark' && Object.hasOwn(CLOSERS, text);
const closes = (text: string): boolean => text === ']' || text === '}' || text === ')';

/** No token is longer, so none is cut by the end of a piece. */
const WINDOW = 4096;
const NUMBER =
  /(?:\d|\.\d)(?:[eEpP][+-]\d|[\w]|\.(?!\.\.)|'(?=\w)){0,1200}|'[sS]?[bodhBODH]\w{1,1200}(?![\w'])/;
const NAME = /[\p{L}_$][\p{L}\w$]{0,1200}/u;
const STRING = /"(?:[^"\\\n]|\\.){0,2000}"/;

function patternOf({ lineComment, blockComments, string, continuation }: Lexicon): RegExp {
  const escaped = Object.keys(blockComments).map((start) => start.replace(/[*{/]/g, '\\$&'));
  const groups = [
    /[^\S\n]+/.source,
    escaped.join('|'),
    `${lineComment.source}|\`\`\``,
    continuation.source,
    [STRING, string].flatMap((pattern) => pattern?.source ?? []).join('|'),
    NUMBER.source,
    NAME.source,
    /'\{|\.\.\.|[^]/.source,
  ];
  return new RegExp(groups.map((group) => `(${group})`).join('|'), 'yu');
}

function* scan(text: Text, lexicon: Lexicon, parsing: Parsing): Generator<Token> {
  const pattern = patternOf(lexicon);
  let [buffer, at, line, lineStart, depth] = ['', 0, 1, 0, 0];
  let [spaced, startsLine, continued] = [false, true, false];
  const fill = (): boolean => {
    for (let piece; buffer.length - at < WINDOW && (piece = text.pieces.next()) !== undefined;) {
      // A little of the past stays, for patterns that look behind.
      const kept = Math.max(0, at - 8);
      [buffer, at, lineStart] = [buffer.slice(kept) + piece, at - kept, lineStart - kept];
    }
    return at < buffer.length;
  };
  const skipTo = (end: string): boolean => {
    while (fill() && !buffer.startsWith(end, at))
      if (buffer[at++] === '\n') [line, lineStart] = [line + 1, at];
    return at < buffer.length;
  };

  while (fill()) {
    pattern.lastIndex = at;
    const [found, blank, block, comment, continuation, string, number, name] = pattern.exec(buffer) ?? [' '];
    const column = at - lineStart;
    at += found.length;
    if (found === '\n') {
      [line, lineStart, startsLine, continued] = [line + 1, at, startsLine || !continued, false];
    } else if (block) {
      const [start, end] = [line, lexicon.blockComments[block]];
      if (!skipTo(end)) parsing.refuse(start, 'the comment that starts here never ends.');
      at += end.length;
      parsing.leaveOutOne('comment');
    } else if (comment || continuation) {
      skipTo('\n');
      if (continuation) continued = true;
      else if (comment !== '```') parsing.leaveOutOne('comment');
    } else if (!blank) {
      const kind = string ? 'string' : number ? 'number' : name ? 'name' : 'mark';
      if (closes(found) && depth > 0) depth--;
      const token: Token = {
        kind,
        text: found === '\u2212' ? '-' : found,
        line,
        column,
        spaced,
        startsLine,
        depth,
      };
      if (opens(token)) depth++;
      [spaced, startsLine] = [false, false];
      yield token;
      continue;
    }
    spaced = true;
  }
  for (;;) yield { kind: 'end', text: '', line, column: 0, spaced: true, startsLine: true, depth: 0 };
}

/** The tokens of a text in a programming language. After the last comes `end`, for ever. */
export class Tokens {
  private readonly cursor: Cursor<Token>;

  constructor(
    text: Text,
    lexicon: Lexicon,
    readonly parsing: Parsing,
  ) {
    this.cursor = new Cursor(scan(text, lexicon, parsing));
  }

  /** A scanner that has refused the text has nothing more to give. */
  peek(offset = 0): Token {
    return this.cursor.peek(offset) ?? this.parsing.refuse(0, 'it cannot be read to its end.');
  }

  next(): Token {
    const token = this.peek();
    this.cursor.next();
    return token;
  }

  /** Takes the next token if it has this text. */
  take(text: string): boolean {
    return this.peek().text === text && Boolean(this.next());
  }

  expect(text: string): void {
    if (!this.take(text)) this.refuseNext(`"${text}"`);
  }

  refuseNext(expected: string): never {
    const { kind, text, line } = this.peek();
    const found = kind === 'end' ? 'the file ends' : `${quoted(text)} stands`;
    this.parsing.refuse(line, `${found} where ${expected} should be.`);
  }

  /** Passes what is left of the brackets that `opener` opens. */
  skipBrackets(opener: Token): void {
    if (this.peek() === opener) this.next();
    while (this.peek().depth > opener.depth) this.next();
    if (closes(this.peek().text) && this.peek().depth === opener.depth) this.next();
  }

  /** Refuses a line of bare numbers, which may be rows that lost their brackets. */
  refuseStrayNumbers(): void {
    const first = this.peek();
    const offset = first.text === '-' || first.text === '+' ? 1 : 0;
    const [number, after] = [this.peek(offset), this.peek(offset + 1)];
    if (number.kind !== 'number' || (after.kind === 'name' && !after.startsLine) || after.text === ':')
      return;
    if (!/^\d+x\d+$/.test(number.text))
      this.parsing.refuse(first.line, `${quoted(number.text)} is outside the brackets of any array.`);
  }
}
