import { Refusal } from '../../errors.js';
import { textPieces, type UserFile } from '../read-file.js';
import { Cursor } from './cursor.js';

export interface TextLine {
  /** From 1, as an editor shows it. */
  number: number;
  text: string;
}

const SAMPLED_CHARACTERS = 2 ** 17;
const LONGEST_LINE = 2 ** 23;
const INVISIBLE = /[\ufeff\u200b\u200e\u200f]/g;
/** The digits and punctuation that East Asian keyboards type. */
const FULL_WIDTH = /[\uff01-\uff5e\u3000]/g;

function plain(text: string): string {
  return text
    .replace(/\r{0,3}\n|[\r\u0085\u2028\u2029]/g, '\n')
    .replace(INVISIBLE, '')
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'));
}

function* plainPieces(file: UserFile): Generator<string> {
  let held = '';
  for (const piece of textPieces(file)) {
    const text = held + piece;
    held = /\r*$/.exec(text.slice(-3))?.[0] ?? '';
    yield plain(text.slice(0, text.length - held.length));
  }
  yield plain(held);
}

/** A file's text, with every line ended by LF. It is read once, by pieces or by lines. */
export class Text {
  readonly pieces: Cursor<string>;
  /** Its start, to tell its format by. */
  readonly sample: string;

  constructor(private readonly file: UserFile) {
    this.pieces = new Cursor(plainPieces(file));
    this.sample = this.pieces.sample(SAMPLED_CHARACTERS, (piece) => piece.length).join('');
  }

  *lines(): Generator<TextLine> {
    let [number, unfinished] = [1, ''];
    for (const piece of this.pieces) {
      const [first, ...more] = piece.split('\n');
      unfinished += first;
      if (unfinished.length > LONGEST_LINE) {
        throw new Refusal(
          `${this.file.name}, line ${number} is past the limit of 8 MiB for one line. Give a row a line.`,
        );
      }
      for (const text of more) {
        yield { number: number++, text: unfinished };
        unfinished = text;
      }
    }
    if (unfinished !== '') yield { number, text: unfinished };
  }
}
