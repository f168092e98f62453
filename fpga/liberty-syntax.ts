import { Refusal } from '../generator/errors.js';

/** Such as `cell (NAND2) { … }`. A complex attribute's arguments are joined by commas. */
export interface Group {
  kind: string;
  name: string;
  attributes: Map<string, string>;
  groups: Group[];
}

/** Library, cell, pin. What lies deeper is tables, which are most of a file and matter only to the tools. */
const KEPT_DEPTH = 3;

const COMMENT = String.raw`/\*[^]*?(?:\*/|$)|//.*`;
const SKIPPED = String.raw`\s|\\[ \t]*\n|${COMMENT}`;
const TOKEN = String.raw`"[^"]*"?|[(){}:;,]|(?:[^\s(){}:;,"\\/]|/(?![*/]))+|\\`;
const PUNCTUATION = new Set('(){}:;,');

interface Token {
  text: string;
  offset: number;
}

function* tokensOf(text: string): Generator<Token, undefined> {
  for (const match of text.matchAll(new RegExp(`(?:${SKIPPED})|(${TOKEN})`, 'g')))
    if (match[1]) yield { text: match[1], offset: match.index };
}

/** The tools differ in the comments that they accept. Every line keeps its number. */
export function withoutComments(text: string): string {
  return text.replace(
    new RegExp(`("[^"]*")|${COMMENT}`, 'g'),
    (found, quoted?: string) => quoted ?? found.replace(/.+/g, ' '),
  );
}

const unquoted = (text: string): string => text.replace(/^"|"$/g, '');

/** The one `library` group of a Liberty file. `source` names the file in a refusal. */
export function parseLiberty(text: string, source: string): Group {
  const tokens = tokensOf(text);
  let ahead = tokens.next().value;
  const isNext = (wanted: string): boolean => ahead?.text === wanted;
  if (!isNext('library')) {
    throw new Refusal(
      `${source} is not a Liberty file: it does not start with "library (NAME) {". Give the .lib file of a standard-cell library.`,
    );
  }
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  const file: Group = { kind: '', name: '', attributes: new Map(), groups: [] };
  const open = [file];

  function take(): Token {
    const token = ahead;
    if (!token) {
      const inside = open.slice(1, 3).at(-1);
      const where = inside ? `, inside ${inside.kind} ${inside.name}` : '';
      throw new Refusal(`${source} is cut short: it ends on line ${lineAt(text.length - 1)}${where}.`);
    }
    ahead = tokens.next().value;
    return token;
  }
  function unexpected({ text: found, offset }: Token, wanted: string): never {
    throw new Refusal(
      `${source}, line ${lineAt(offset)}: found ${JSON.stringify(found.slice(0, 40))} where Liberty has ${wanted}.`,
    );
  }
  /** A value may be an expression, and its semicolon may be missing. */
  function simpleValue(): string {
    const first = take();
    let [value, end] = [first.text, first.offset + first.text.length];
    while (ahead && !isNext(';') && !isNext('}') && !/(?<!\\)\n/.test(text.slice(end, ahead.offset))) {
      end = ahead.offset + ahead.text.length;
      value += take().text;
    }
    return unquoted(value);
  }
  function argumentList(): string {
    let list = '';
    for (let token = take(); token.text !== ')'; token = take()) {
      if ('({};'.includes(token.text)) unexpected(token, '")"');
      list += unquoted(token.text);
    }
    return list;
  }

  do {
    const [word, parent] = [take(), open[open.length - 1]];
    if (word.text === '}') open.pop();
    if (word.text === '}' || word.text === ';') continue;
    if (PUNCTUATION.has(word.text)) unexpected(word, 'a name');
    const sign = take();
    if (sign.text !== ':' && sign.text !== '(')
      unexpected(sign, `":" or "(" after ${word.text.slice(0, 40)}`);
    const value = sign.text === ':' ? simpleValue() : argumentList();
    if (sign.text === '(' && (isNext('{') || parent === file)) {
      const brace = take();
      if (brace.text !== '{') unexpected(brace, '"{"');
      const group: Group = { kind: word.text, name: value, attributes: new Map(), groups: [] };
      if (open.length <= KEPT_DEPTH) parent.groups.push(group);
      open.push(group);
    } else if (parent === file) unexpected(sign, '"("');
    else parent.attributes.set(word.text, value);
  } while (open.length > 1);

  while (isNext(';')) take();
  if (ahead) unexpected(ahead, 'nothing more: a file holds one library');
  return file.groups[0];
}
