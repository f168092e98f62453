import { type Found, type Parsing, quoted, type Refuse, type Row } from '../parsing.js';
import type { Text } from '../text.js';
import { chosenVariable, type Variable } from '../variables.js';
import { type ElementType, namedType } from '../words.js';
import { Lists } from './lists.js';
import { constantValue, inDeclaredSizes, type Sizes } from './sizes.js';
import { type Lexicon, type Token, Tokens } from './tokens.js';

/** What stands before an array's "=". */
export interface Declarator {
  name?: string;
  /** The tokens before the name, outside square brackets. */
  type: Token[];
  /** The inside of each pair of square brackets before the name, and after it. */
  before: Token[][];
  after: Token[][];
}

/** What the file has defined so far. */
export interface Scope {
  tokens: Tokens;
  sample: string;
  constants: Map<string, number>;
  /** The typedefs. */
  types: Map<string, Declarator>;
}

/** What a declaration says of its array. */
export interface Declared {
  sizes: Sizes;
  type?: ElementType;
  element(negative: boolean, refuse: Refuse): string;
  /** Checks or reorders the rows. */
  finish?(rows: Iterable<Row>): Iterable<Row>;
}

/** A language whose arrays are declared, and set in braces. */
export interface Language {
  format: string;
  lexicon: Lexicon;
  declared(declarator: Declarator, scope: Scope): Declared;
}

const LONGEST_STATEMENT = 256;
const MOST_DEFINITIONS = 2 ** 16;

function declaratorOf(statement: Token[]): Declarator {
  const parts: (Token | Token[])[] = [];
  let group: Token[] | undefined;
  for (const token of statement) {
    if (token.text === ']') group = undefined;
    else if (group) group.push(token);
    else parts.push(token.text === '[' ? (group = []) : token);
  }
  const isToken = (part: Token | Token[]): part is Token => !Array.isArray(part);
  // An attribute such as PROGMEM may follow the sizes.
  const sized = parts.findLastIndex(
    (part, at) => isToken(part) && part.kind === 'name' && Array.isArray(parts[at + 1]),
  );
  const last = parts.findLastIndex((part) => isToken(part) && part.kind === 'name');
  const hasAttribute = parts
    .slice(sized + 1)
    .some((part) => isToken(part) && /^(?:__\w+|PROGMEM|\w*ALIGN\w*)$/.test(part.text));
  const at = sized >= 0 && hasAttribute ? sized : last;
  const groups = (some: (Token | Token[])[]): Token[][] =>
    some.filter((part): part is Token[] => Array.isArray(part));
  return {
    name: (parts[at] as Token | undefined)?.text,
    type: parts.slice(0, Math.max(at, 0)).filter(isToken),
    before: groups(parts.slice(0, Math.max(at, 0))),
    after: groups(parts.slice(at + 1)),
  };
}

/** A declarator with a typedef's name replaced by what it stands for. The typedef's sizes are the inner ones. */
export function expanded(declarator: Declarator, { types }: Scope): Declarator {
  const at = declarator.type.findLastIndex(({ text }) => types.has(text));
  const alias = types.get(declarator.type[at]?.text);
  if (!alias) return declarator;
  return {
    name: declarator.name,
    type: declarator.type.toSpliced(at, 1, ...alias.type).slice(-LONGEST_STATEMENT),
    before: [...declarator.before, ...alias.before].slice(-LONGEST_STATEMENT),
    after: [...declarator.after, ...alias.after].slice(-LONGEST_STATEMENT),
  };
}

/** The type that the last of these words to name one stands for. */
export const knownType = (words: string[]): ElementType | undefined => words.map(namedType).findLast(Boolean);

/** Whether the braces ahead hold numbers. Those of a block or of a list of strings do not. */
function holdsNumbers(tokens: Tokens, assigned: boolean): boolean {
  let offset = 0;
  while (offset < 16 && /^'?\{$/.test(tokens.peek(offset).text)) offset++;
  const { kind, text } = tokens.peek(offset);
  return offset > 0 && (kind === 'number' || /^[-+]$/.test(text) || (assigned && kind !== 'string'));
}

/** The value after an "=" or in a #define, which is kept if it may be a size. */
function readConstant(name: string | undefined, { tokens, constants }: Scope): void {
  const { depth } = tokens.peek();
  const expression: Token[] = [];
  for (let token; (token = tokens.peek()).kind !== 'end'; tokens.next()) {
    const ends =
      token.depth < depth || (token.depth === depth && (/^[,;]$/.test(token.text) || token.startsLine));
    if (ends) break;
    if (expression.length < LONGEST_STATEMENT) expression.push(token);
  }
  const value = constantValue(expression, constants);
  if (name === undefined || expression.length === 0) return;
  // Two values, as under #if and #else, leave it unknown.
  if (constants.size < MOST_DEFINITIONS)
    constants.set(name, (constants.get(name) ?? value) === value ? (value ?? NaN) : NaN);
  tokens.parsing.leaveOut(`the value of ${quoted(name)}`);
}

function* arrays(text: Text, language: Language, parsing: Parsing): Generator<Variable> {
  const tokens = new Tokens(text, language.lexicon, parsing);
  const scope: Scope = { tokens, sample: text.sample, constants: new Map(), types: new Map() };
  /** Arrays that are declared in one statement, to be assigned in another. */
  const unassigned = new Map<string | undefined, Declarator>();
  let chosen: string | undefined;
  let statement: Token[] = [];
  for (let token; (token = tokens.peek()).kind !== 'end';) {
    const defines = /^[#`]$/.test(token.text) && tokens.peek(1).text === 'define';
    if (defines) statement = [tokens.next(), tokens.next(), tokens.next()].slice(2);
    const assigned = defines || (token.text === '=' && Boolean(tokens.next()));
    if (holdsNumbers(tokens, assigned && !(defines && tokens.peek().startsLine))) {
      const isDeclared = assigned || (statement.at(-1)?.text === ']' && !token.startsLine);
      if (!isDeclared && statement.length > 0)
        parsing.leaveOut(`the text ${quoted(statement.map((word) => word.text).join(' '))}`);
      const own = expanded(declaratorOf(isDeclared ? statement : []), scope);
      const hasSizes = own.before.length + own.after.length > 0;
      const declarator = hasSizes ? own : (unassigned.get(own.name) ?? own);
      const opener = tokens.peek();
      let finished = false;
      const open = (): Found => {
        chosen = declarator.name;
        const {
          sizes,
          type,
          element,
          finish = (rows): Iterable<Row> => rows,
        } = language.declared(declarator, scope);
        const lists = new Lists(tokens, { element, blanksSeparate: declarator.type.length === 0 });
        function* rows(): Generator<Row> {
          yield* declarator.type.length > 0 ? lists.array() : lists.sequence();
          finished = true;
          const after = tokens.peek();
          if (!after.startsLine && !/^[,;)]$/.test(after.text))
            tokens.refuseNext('the end of the declaration');
        }
        return {
          format: `${language.format}${type ? ` of ${type.name}` : ''}`,
          rows: finish(inDeclaredSizes(rows(), sizes, opener.line, parsing)),
        };
      };
      yield { name: declarator.name, line: opener.line, open };
      if (!finished) tokens.skipBrackets(opener);
    } else if (assigned) {
      const { name, after } = declaratorOf(statement);
      if (name !== undefined && name === chosen && after.length > 0)
        parsing.refuse(
          token.line,
          `${quoted(name)} is changed here. Give its values in the declaration alone.`,
        );
      readConstant(name, scope);
    } else {
      if (token.startsLine && statement.every((word) => word.text === ',')) tokens.refuseStrayNumbers();
      tokens.next();
      if (token.text === ';' && scope.types.size + unassigned.size < MOST_DEFINITIONS) {
        const declarator = expanded(declaratorOf(statement), scope);
        const { name, type, before, after } = declarator;
        const start = type.findIndex(({ text: word }) => word === 'typedef');
        if (name !== undefined && start >= 0)
          scope.types.set(name, { ...declarator, type: type.slice(start + 1) });
        else if (name !== undefined && before.length + after.length > 0) unassigned.set(name, declarator);
      }
      if (!/^[;{}]$/.test(token.text)) {
        if (statement.push(token) > 2 * LONGEST_STATEMENT) statement = statement.slice(LONGEST_STATEMENT);
        continue;
      }
    }
    statement = [];
  }
}

/** The array that a source file in C or Verilog declares, or that stands there in bare braces. */
export function declaredArray(text: Text, language: Language, parsing: Parsing): Found {
  return chosenVariable(arrays(text, language, parsing), parsing);
}
