import { TextDecoder } from 'node:util';
import { Refusal } from '../errors.js';
import { encodingOf, END_OF_FILE_MARK } from './read-file.js';

/** A 64 × 64 block takes under 60,000 characters. */
const LONGEST_LINE = 2 ** 22;

/** Cuts the bytes of a JSON Lines file into its lines that are not blank, each with its number from 1. */
export class JsonLines {
  private decoder?: TextDecoder;
  private unfinished = '';
  private line = 0;

  constructor(
    private readonly source: string,
    private readonly onLine: (text: string, line: number) => void,
  ) {}

  write(bytes: Uint8Array): void {
    this.decoder ??= new TextDecoder(encodingOf(bytes));
    const text = this.decoder.decode(bytes, { stream: true });
    if (text.includes('\0'))
      throw new Refusal(`${this.source} is not a text file. Save it as JSON Lines, in UTF-8 or UTF-16.`);
    // A last CR may be half of a CRLF, so it waits.
    const lines = (this.unfinished + text).split(/\r\n|\n|\r(?!$)/);
    this.unfinished = lines.pop() ?? '';
    for (const line of lines) this.emit(line);
    if (this.unfinished.length > LONGEST_LINE) {
      const most = LONGEST_LINE.toLocaleString('en-US');
      throw new Refusal(
        `${this.source}, line ${this.line + 1} has over ${most} characters. Give one object a line.`,
      );
    }
  }

  end(): void {
    const last = this.unfinished;
    this.emit(last.endsWith(END_OF_FILE_MARK) ? last.slice(0, -1) : last);
  }

  private emit(line: string): void {
    this.line++;
    if (line.trim() !== '') this.onLine(line.trim(), this.line);
  }
}
