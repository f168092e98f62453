import { type Found, type Parsing, quoted, type Refuse, type Row } from '../parsing.js';
import type { Text } from '../text.js';
import { chosenVariable, type Variable } from '../variables.js';
import { checkType, hasSignedWords, namedType, prefixedValue } from '../words.js';
import { callLength, closeCall, Extent, takeCall } from './calls.js';
import { decimalElement, type ListGrammar, Lists } from './lists.js';
import { type Lexicon, opens, type Token, Tokens } from './tokens.js';

const LEXICON: Lexicon = {
  // After a bracket, "// 2" and "% 2" are Python's operators.
  lineComment: /#|(?<![\])] ?)(?:\/\/|%)|(?:\/\/|%)(?! *\d+ *(?:\n|$))/,
  blockComments: { '%{': '%}', '/*': '*/', '"""': '"""' },
  string: /(?<![\])\w.])'[^'\n]{0,2000}'/,
  continuation: /\\(?= *\n)|(?<![.\]] *\n? *)\.\.\.(?= *(?:%|\n(?! *\[)))/,
};
const NUMPY_LINE_WIDTH = 75;
const LONGEST_STATEMENT = 64;

/** Whether an array of numbers starts here. A tuple counts only if it has lists in it, or stands alone. */
function startsArray(tokens: Tokens, assigned: boolean): boolean {
  let offset = 0;
  for (let length; offset < 32 && (length = callLength(tokens, offset)) > 0;) offset += length;
  const start = offset;
  while (offset < start + 16 && /^[[(]$/.test(tokens.peek(offset).text)) offset++;
  const { kind, text } = tokens.peek(offset);
  if (offset === start || (kind === 'string' && !/\d/.test(text))) return false;
  const isTuple = offset === 1 && tokens.peek().text === '(';
  if (isTuple) return tokens.peek(/^[-+]$/.test(text) ? 3 : 2).text === ',';
  return assigned || start > 0 || kind !== 'name' || /^(?:nan|inf|np|null)$/i.test(text);
}

function grammarOf(tokens: Tokens, text: Text, named: boolean): ListGrammar {
  const { parsing } = tokens;
  const signedWords = hasSignedWords(text.sample);
  function element(negative: boolean, refuse: Refuse): string {
    if (
      tokens.peek().kind === 'name' &&
      callLength(tokens, 0) > 0 &&
      !opens(tokens.peek(callLength(tokens, 0)))
    ) {
      const type = namedType(takeCall(tokens) ?? '');
      const value = element(tokens.take('-') !== negative, refuse);
      if (type) checkType(value, type, refuse);
      tokens.expect(')');
      return value;
    }
    const token = tokens.next();
    const word =
      token.kind === 'string' ? token.text.slice(1, -1) : token.text.replace(/(?<=\d)_(?=\d)/g, '');
    const signed = (negative ? '-' : '') + word;
    return String(
      prefixedValue(signed, signedWords, parsing, refuse) ?? decimalElement(signed, false, refuse),
    );
  }
  const isMatlab = /\.m$/.test(parsing.source);
  return {
    element,
    blanksSeparate: true,
    endsRow(last, values) {
      if (parsing.wanted.kind === 'list' && values > 2) return false;
      if (last.text === ',') return isMatlab;
      // NumPy wraps a flat array where one more element would pass its line width.
      const end = last.column + last.text.length;
      return named || end >= NUMPY_LINE_WIDTH || end + (2 * end) / values < NUMPY_LINE_WIDTH;
    },
  };
}

/** Whether a statement assigns to `name` or to a part of it. */
function assigns(statement: Token[], name: string): boolean {
  const outer = statement
    .filter(({ depth }) => depth === 0)
    .map(({ text }) => text)
    .join(' ');
  return outer.split(',').some((part) => part.includes('=') && part.split('=')[0].split(' ').includes(name));
}

function* arrays(text: Text, parsing: Parsing): Generator<Variable> {
  const tokens = new Tokens(text, LEXICON, parsing);
  let chosen: string | undefined;
  let statement: Token[] = [];
  function* endStatement(): Generator<Variable> {
    const [first, second] = statement;
    if (chosen !== undefined && assigns(statement, chosen))
      parsing.refuse(first.line, `${quoted(chosen)} is changed here. Give its values in one array.`);
    const words = statement
      .map((token) => (token.spaced && token !== first ? ' ' : '') + token.text)
      .join('');
    statement = [];
    if (/=.*(?<![\w\]])\[[[ ]*[-+.\d]/.test(words)) {
      const open = (): never =>
        parsing.refuse(
          first.line,
          `the array is only a part of ${quoted(words)}. Save the values that result.`,
        );
      yield { name: first.text, line: first.line, open };
    } else if (first && (second || first.text !== ',')) parsing.leaveOutLine(words);
  }

  while (tokens.peek().kind !== 'end') {
    const token = tokens.peek();
    const assigned = statement.at(-1)?.text === '=';
    if (token.startsLine && token.depth === 0 && !assigned) yield* endStatement();
    // Out[3]: and "kernel:" come before an array too.
    const mayStart =
      token.depth === 0 && (assigned || statement.length === 0 || statement.at(-1)?.text === ':');
    if (!mayStart || !startsArray(tokens, assigned)) {
      if (statement.length === 0) tokens.refuseStrayNumbers();
      tokens.next();
      if (token.text === ';' && token.depth === 0) yield* endStatement();
      else if (statement.length < LONGEST_STATEMENT && (statement.length > 0 || token.text !== '>'))
        statement.push(token);
      continue;
    }
    // In "k: number[][] =" the name stands before the colon.
    const colon = statement.findIndex((word) => word.text === ':' && word.depth === 0);
    const declarator = statement.slice(0, colon < 0 ? -1 : colon);
    const name = assigned
      ? declarator.findLast(({ kind, depth }) => kind === 'name' && depth === 0)?.text
      : undefined;
    statement = [];
    let finished = false;
    function* rows(): Generator<Row> {
      chosen = name;
      const calls: string[] = [];
      for (let call; (call = takeCall(tokens));) calls.unshift(call);
      const lists = new Lists(tokens, grammarOf(tokens, text, name !== undefined));
      const extent = new Extent();
      for (const row of (name === undefined || token.startsLine) && calls.length === 0
        ? lists.sequence()
        : lists.array()) {
        if (calls.length > 0) extent.add(row);
        yield row;
      }
      for (const call of calls) closeCall(call, tokens, extent);
      finished = true;
      const after = tokens.peek();
      if (!after.startsLine && !/^[,;]$/.test(after.text)) {
        const advice = /^['.]$/.test(after.text) ? ' For a transpose there is --transpose.' : '';
        parsing.refuse(
          after.line,
          `${quoted(after.text)} follows the array, and may change it. Save the values that result.${advice}`,
        );
      }
    }
    const format = /\.jsonl?$/i.test(parsing.source)
      ? 'JSON'
      : callLength(tokens, 0) > 2 || /^array$/.test(token.text)
        ? 'a NumPy array'
        : 'an array in brackets';
    yield { name, line: token.line, open: (): Found => ({ format, rows: rows() }) };
    if (finished) continue;
    if (tokens.peek() === token) while (!opens(tokens.next()));
    while (tokens.peek().depth > 0) tokens.next();
    while (!tokens.peek().startsLine && tokens.next().text !== ';');
    if (/^[\])]$/.test(tokens.peek().text)) tokens.next();
  }
  yield* endStatement();
}

/** An array in square brackets, as Python, NumPy, MATLAB, Octave and JSON write or print one. */
export function scriptArray(text: Text, parsing: Parsing): Found {
  return chosenVariable(arrays(text, parsing), parsing);
}
