import { isDecimal } from './numerals.js';
import { type Found, type Parsing, quoted, type Refuse, type Row } from './parsing.js';
import type { Text } from './text.js';
import { type Radix, RADIX_NAMES, wordValue } from './words.js';

const KEYWORD = /^\s*(\w{1,80})\s*=/;
const RADIX_KEY = /^(?:memory_initialization_)?radix$/;
const DATA_KEY = /^(?:memory_initialization_vector|coefdata)$/;
const WIDTH_KEY = /^(?:coef(?:ficient)?_|data_)?width$/;
const COUNT_KEY = /^(?:depth|number_of_taps)$/;

export const isCoe = (sample: string): boolean =>
  /(?:^|;)[ \t]*(?:memory_initialization_(?:radix|vector)|coefdata)\s*=/im.test(sample);

/** A line's worth of what a keyword is set to. */
interface Setting {
  key: string;
  values: string[];
  line: number;
}

/** A semicolon ends a statement, and what follows it on the line is a comment, unless it is another keyword. */
function* settings(text: Text, parsing: Parsing): Generator<Setting> {
  const seen = new Set<string>();
  let [key, afterComma]: [string | undefined, boolean] = [undefined, true];
  for (const { number: line, text: whole } of text.lines()) {
    const parts = whole.split(';');
    for (const [index, part] of parts.entries()) {
      const keyword = KEYWORD.exec(part);
      if (
        index > 0 &&
        !(
          keyword &&
          parts[0].trim() &&
          [RADIX_KEY, DATA_KEY].some((name) => name.test(keyword[1].toLowerCase()))
        )
      ) {
        if (part.trim() !== '') parsing.leaveOutOne('comment');
        break;
      }
      if (keyword) {
        [key, afterComma] = [keyword[1].toLowerCase(), true];
        if (seen.has(key)) parsing.refuse(line, `${key} is set twice. Keep one.`);
        seen.add(key);
      }
      const content = part.slice(keyword?.[0].length).trim();
      if (content === '') continue;
      if (key === undefined)
        parsing.refuse(
          line,
          `${quoted(content)} belongs to no keyword. Only the last value has a semicolon after it.`,
        );
      if (/,\s*,/.test(content) || (afterComma && content[0] === ','))
        parsing.refuse(line, 'a value is missing.');
      afterComma = content.endsWith(',');
      yield { key, values: content.split(/[\s,]+/).filter(Boolean), line };
      if (index < parts.length - 1) key = undefined;
    }
  }
}

/** A Xilinx coefficient file: a radix, and a flat list in it. */
export function coe(text: Text, parsing: Parsing): Found {
  let [radix, width, depth]: (number | undefined)[] = [];
  const valueOf = (word: string, refuse: Refuse): string => {
    const base = (radix ?? parsing.option('radix')) as Radix | undefined;
    if (base === undefined) refuse('no radix is declared above the values. Give it with --radix.');
    parsing.remark(`in ${RADIX_NAMES[base]}`);
    if (base === 10 && !/^\d+$/.test(word))
      return isDecimal(word) ? word : refuse(`${quoted(word)} is not a number.`);
    return String(wordValue({ digits: word, radix: base }, parsing, refuse, width));
  };

  function* rows(): Generator<Row> {
    let count = 0;
    for (const { key, values, line } of settings(text, parsing)) {
      const refuse = (problem: string): never => parsing.refuse(line, problem);
      const whole = (): number =>
        /^[1-9]\d{0,8}$/.test(values.join(' '))
          ? Number(values[0])
          : refuse(`${key} must be a whole number.`);
      if (DATA_KEY.test(key)) {
        count += values.length;
        if (values.length > 0) yield { cells: values.map((word) => valueOf(word, refuse)), line, flat: true };
      } else if (COUNT_KEY.test(key)) depth = whole();
      else if (!RADIX_KEY.test(key) && !WIDTH_KEY.test(key)) parsing.leaveOut(`the keyword ${quoted(key)}`);
      else if (count > 0) refuse(`${key} comes after the values. Put it before them.`);
      else if (WIDTH_KEY.test(key))
        width = whole() <= 256 ? whole() : refuse(`${key} is past the limit of 256.`);
      else
        radix =
          whole() in RADIX_NAMES ? whole() : refuse(`the radix must be 2, 8, 10 or 16, not ${whole()}.`);
    }
    if (depth !== undefined && depth !== count)
      parsing.refuse(0, `it declares ${depth} values, and has ${count}.`);
  }
  return { format: 'a .coe file', rows: rows() };
}
