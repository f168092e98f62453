import { quoted, type Refuse } from '../parsing.js';
import {
  checkType,
  type ElementType,
  hasSignedWords,
  prefixedValue,
  storedValue,
  unsignedValue,
} from '../words.js';
import {
  type Declarator,
  type Declared,
  expanded,
  knownType,
  type Language,
  type Scope,
} from './declarations.js';
import { decimalElement } from './lists.js';
import { constantValue, type Sizes } from './sizes.js';
import type { Token } from './tokens.js';

/** A plain `char` is signed on some machines only, so it says as little as an unknown type. */
function typeOf(declarator: Declarator): ElementType | undefined {
  const words = declarator.type.map(({ text }) => text);
  const has = (word: string): boolean => words.includes(word);
  const known = knownType(words);
  if (known) return known;
  if (has('char') && !has('signed') && !has('unsigned')) return undefined;
  const name = words.filter((word) => /^(?:(?:un)?signed|char|short|int|long)$/.test(word)).join(' ');
  const bits = has('char') ? 8 : has('short') ? 16 : has('long') ? 64 : 32;
  return name === '' ? undefined : { name, bits, signed: !has('unsigned') };
}

/** Those in square brackets, or the 2 and 3 of std::array<std::array<int, 3>, 2>. */
function sizesOf({ type, after }: Declarator, { constants }: Scope): Sizes {
  const templates = type.filter((_, at) => type[at - 1]?.text === ',' && type[at + 1]?.text === '>');
  const inBrackets = after.length > 0 || !type.some(({ text }) => text === 'array');
  return (inBrackets ? after : templates.reverse().map((token) => [token])).map((size) =>
    constantValue(size, constants),
  );
}

function declared(declarator: Declarator, scope: Scope): Declared {
  const { tokens } = scope;
  const { parsing } = tokens;
  const type = typeOf(declarator);
  const signedWords = hasSignedWords(scope.sample);

  const cast = (refuse: Refuse): ElementType | undefined => {
    if (!tokens.take('(')) return undefined;
    const words: Token[] = [];
    while (tokens.peek().kind === 'name' && words.length < 4) words.push(tokens.next());
    tokens.expect(')');
    const target = typeOf(expanded({ type: words, before: [], after: [] }, scope));
    return target ?? refuse(`the cast to ${quoted(words[0]?.text ?? '')} is to no known type. Remove it.`);
  };

  function element(negative: boolean, refuse: Refuse): string {
    const target = cast(refuse) ?? type;
    const sign = target !== type && tokens.take('-') ? !negative : negative;
    const { text } = tokens.next();
    const bare = text
      .replaceAll("'", '')
      .replace(/^(0x[\da-f]+|0b[01]+|\d+)[ul]{1,3}$|^((?!0x).*[.e].*)[fl]$/i, '$1$2');
    let numeral: string;
    if (/^0[xb]/i.test(bare) && target && !sign) {
      const word = unsignedValue(bare.slice(2), /x/i.test(bare) ? 16 : 2, refuse);
      numeral = String(storedValue(word, target, text, parsing, refuse));
      if (target === type) return numeral;
    } else if (/^0\d+$/.test(bare) && Number(bare) > 7) {
      if (declarator.type.length === 0) refuse(`${text} is octal in C. Write it without the 0 before it.`);
      parsing.remark('with octal for a leading 0');
      numeral = `${sign ? '-' : ''}${unsignedValue(bare, 8, refuse)}`;
    } else {
      numeral = String(
        prefixedValue((sign ? '-' : '') + bare, signedWords, parsing, refuse) ??
          decimalElement(bare, sign, refuse),
      );
      if (target) checkType(numeral, target, refuse);
    }
    if (type) checkType(numeral, type, refuse);
    return numeral;
  }
  return { sizes: sizesOf(declarator, scope), type, element };
}

export const C: Language = {
  format: 'a C array',
  lexicon: {
    // A conditional stays, so that one inside an array is refused.
    lineComment: /\/\/|#(?! *(?:define|if|ifdef|ifndef|else|elif|endif)\b)|(?<=^|\n)%/,
    blockComments: { '/*': '*/' },
    string: /'(?:[^'\\\n]|\\.)'/,
    continuation: /\\(?= *\n)/,
  },
  declared,
};
