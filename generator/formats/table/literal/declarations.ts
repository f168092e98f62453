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
  types: Map<string, ElementType>;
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

/** The type that the last of these words to name one stands for. */
export function knownType(words: string[], { types }: Scope): ElementType | undefined {
  return words.map((word) => types.get(word) ?? namedType(word)).findLast(Boolean);
}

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
  if (value !== undefined && constants.size < MOST_DEFINITIONS) constants.set(name, value);
  tokens.parsing.leaveOut(`the value of ${quoted(name)}`);
}

function* arrays(text: Text, language: Language, parsing: Parsing): Generator<Variable> {
  const tokens = new Tokens(text, language.lexicon, parsing);
  const scope: Scope = { tokens, sample: text.sample, constants: new Map(), types: new Map() };
  const names = new Set<string>();
  let statement: Token[] = [];
  for (let token; (token = tokens.peek()).kind !== 'end';) {
    const defines = /^[#`]$/.test(token.text) && tokens.peek(1).text === 'define';
    if (defines) statement = [tokens.next(), tokens.next(), tokens.next()].slice(2);
    const assigned = defines || (token.text === '=' && Boolean(tokens.next()));
    if (holdsNumbers(tokens, assigned && !(defines && tokens.peek().startsLine))) {
      const isDeclared = assigned || (statement.at(-1)?.text === ']' && !token.startsLine);
      if (!isDeclared && statement.length > 0)
        parsing.leaveOut(`the text ${quoted(statement.map((word) => word.text).join(' '))}`);
      const declarator = declaratorOf(isDeclared ? statement : []);
      const opener = tokens.peek();
      let finished = false;
      const open = (): Found => {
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
      if (declarator.name !== undefined && names.size < MOST_DEFINITIONS) names.add(declarator.name);
      if (!finished) tokens.skipBrackets(opener);
    } else if (assigned) {
      const { name, after } = declaratorOf(statement);
      if (name !== undefined && names.has(name) && after.length > 0)
        parsing.refuse(
          token.line,
          `${quoted(name)} is changed here. Give its values in the declaration alone.`,
        );
      readConstant(name, scope);
    } else {
      if (token.startsLine && statement.every((word) => word.text === ',')) tokens.refuseStrayNumbers();
      tokens.next();
      if (token.text === ';' && statement[0]?.text === 'typedef' && scope.types.size < MOST_DEFINITIONS) {
        const declarator = declaratorOf(statement);
        const { type } = language.declared({ ...declarator, after: [[]] }, scope);
        if (type && declarator.name !== undefined) scope.types.set(declarator.name, type);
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
