import { type Found, type Parsing, quoted, type Refuse, type Row } from '../parsing.js';
import type { Text } from '../text.js';
import { chosenVariable, type Variable } from '../variables.js';
import { checkType, namedType } from '../words.js';
import { decimalElement, Lists } from './lists.js';
import { inDeclaredSizes, type Sizes } from './sizes.js';
import { type Lexicon, opens, Tokens } from './tokens.js';

const LEXICON: Lexicon = { lineComment: /\/\//, blockComments: { '/*': '*/' }, continuation: /(?!)/ };
const DEEPEST = 16;

/** What an object's other members say of the array in it. */
interface Declared {
  sizes?: Sizes;
  dtype?: string;
}

/** Reads a member that declares something, and says whether it was one. */
function readDeclaration(key: string, tokens: Tokens, declared: Declared): boolean {
  const isCount = (offset: number): boolean => /^\d+$/.test(tokens.peek(offset).text);
  const side = [/^(?:n_?)?rows$/i, /^(?:n_?)?col(?:umn)?s$/i].findIndex((name) => name.test(key));
  if (side >= 0 && isCount(0)) {
    declared.sizes = (declared.sizes?.length === 2 ? declared.sizes : [undefined, undefined]).with(
      side,
      Number(tokens.next().text),
    );
  } else if (/^(?:n(?:um)?_?)?nodes$/i.test(key) && isCount(0))
    tokens.parsing.graph.nodes = Number(tokens.next().text);
  else if (key === 'order' && /^"(?:F|col)/i.test(tokens.peek().text))
    tokens.parsing.refuse(
      tokens.peek().line,
      'its "order" runs down the columns. Save the matrix as a list of rows.',
    );
  else if (key === 'nodes' && tokens.peek().text === '[' && tokens.peek(1).kind === 'string') {
    const names: string[] = [];
    do {
      tokens.next();
      if (tokens.peek().kind !== 'string') tokens.refuseNext("a node's name");
      tokens.parsing.checkSize(1, names.push(tokens.next().text.slice(1, -1)), 0);
    } while (tokens.peek().text === ',');
    tokens.expect(']');
    Object.assign(tokens.parsing.graph, { names, nodes: names.length, first: 0 });
  } else if (key === 'dtype' && tokens.peek().kind === 'string')
    declared.dtype = tokens.next().text.slice(1, -1);
  else if (/^(?:shape|size|dims)$/.test(key) && tokens.peek().text === '[' && isCount(1)) {
    tokens.next();
    declared.sizes = [];
    do
      declared.sizes.push(
        isCount(0) && declared.sizes.length < 8 ? Number(tokens.next().text) : tokens.refuseNext('a size'),
      );
    while (tokens.take(','));
    tokens.expect(']');
  } else return false;
  return true;
}

/** A declaration may follow its array, so what was read is checked again when the object ends. */
function checkLate({ sizes = [], dtype = '' }: Declared, read: Row[], values: number, refuse: Refuse): void {
  const type = namedType(dtype);
  const [{ cells, flat }] = read;
  if (type) for (const cell of read.flatMap((row) => row.cells)) checkType(cell, type, refuse);
  const found = [values / cells.length, cells.length];
  const fits =
    flat || sizes.length !== 2
      ? sizes.length === 0 ||
        sizes.includes(undefined) ||
        sizes.reduce((all = 1, size = 1) => all * size) === values
      : sizes.every((size, side) => (size ?? found[side]) === found[side]);
  if (!fits)
    refuse(
      `the object declares the size ${sizes.map((size) => size ?? '?').join(' x ')}, which its array does not have.`,
    );
}

function* members(tokens: Tokens, path: string[]): Generator<Variable> {
  const { parsing } = tokens;
  const { line } = tokens.next();
  if (path.length === DEEPEST) parsing.refuse(line, `the objects are nested more than ${DEEPEST} deep.`);
  const declared: Declared = {};
  const read: Row[] = [];
  let [values, wasShaped] = [0, false];
  const element = (negative: boolean, refuse: Refuse): string => {
    const { kind, text } = tokens.next();
    return decimalElement(kind === 'string' && !negative ? text.slice(1, -1) : text, negative, refuse);
  };
  function* rows(): Generator<Row> {
    for (const row of new Lists(tokens, { element, blanksSeparate: false }).array()) {
      if (values < 2 ** 16) read.push(row);
      values += row.cells.length;
      yield row;
    }
  }

  for (let first = true; !tokens.take('}'); first = false) {
    if (!first) tokens.expect(',');
    const key =
      tokens.peek().kind === 'string' ? tokens.next().text.slice(1, -1) : tokens.refuseNext('a key');
    tokens.expect(':');
    if (readDeclaration(key, tokens, declared)) continue;
    const [name, value] = [[...path, key].join('.'), tokens.peek()];
    let offset = 0;
    while (offset < DEEPEST && tokens.peek(offset).text === '[') offset++;
    if (value.text === '{') yield* members(tokens, [...path, key]);
    else if (offset > 0 && /^(?:"?-?\d|-$|null$|NaN$|Infinity$)/.test(tokens.peek(offset).text)) {
      const open = (): Found => {
        wasShaped = declared.sizes?.[1] !== undefined;
        if (key === 'edges') parsing.graph.form = 'edges';
        return { format: 'JSON', rows: inDeclaredSizes(rows(), declared.sizes ?? [], value.line, parsing) };
      };
      yield { name, line: value.line, open };
      if (tokens.peek() === value || tokens.peek().depth > value.depth || tokens.peek().text === ']')
        tokens.skipBrackets(value);
    } else {
      if (/^(?:edges|links)$/.test(key) && offset > 0 && parsing.wanted.kind === 'graph')
        parsing.refuse(
          value.line,
          `each of ${quoted(key)} must be [from, to, weight] in numbers. From networkx, save with write_edgelist.`,
        );
      parsing.leaveOut(`the key ${quoted(name)}`);
      if (opens(value)) tokens.skipBrackets(value);
      else if (tokens.next().text === '-') tokens.next();
    }
  }
  if (values === 0) return;
  checkLate(declared, read, values, (problem) => parsing.refuse(line, problem));
  // A flat array has gone by before its shape is known.
  const { kind, port } = parsing.wanted;
  if (declared.sizes?.length !== 2 || !read[0].flat || wasShaped || kind === 'list' || port) return;
  const [height, width] = declared.sizes;
  const shape = `${height ?? values / (width ?? 1)}x${width ?? values / (height ?? 1)}`;
  if (parsing.shape() !== shape)
    parsing.refuse(
      line,
      `its flat array comes before its whole shape. Add --shape ${shape}, or put that first.`,
    );
}

/** The array of numbers in a JSON object. */
export function jsonObject(text: Text, parsing: Parsing): Found {
  const tokens = new Tokens(text, LEXICON, parsing);
  function* variables(): Generator<Variable> {
    if (tokens.peek().text !== '{')
      parsing.refuse(0, 'it is a list of JSON objects. Give a list of rows, each a list of numbers.');
    yield* members(tokens, []);
    if (tokens.peek().kind !== 'end') tokens.refuseNext('the end of the file');
  }
  return chosenVariable(variables(), parsing);
}
