import { type Progress, Refusal } from '../errors.js';
import { withUserFile } from '../formats/read-file.js';
import { type ReadingOptions, readingOptions } from '../formats/reading-options.js';
import type { WavFormat } from '../formats/recording.js';
import { place } from '../formats/table/parsing.js';
import { openVectorFile, type VectorFile, type VectorRow } from '../formats/vector-file.js';
import { isWavPath, type RowTaker, withWavRows } from '../formats/wav-stream.js';
import { isWav } from '../formats/wav.js';
import { flagOf } from '../messages.js';

const READING_KEYS = readingOptions.keyof().options;

/** The first of the reading options that is given. */
export function givenReadingOption(options: ReadingOptions): keyof ReadingOptions | undefined {
  return READING_KEYS.find((key) => options[key] !== undefined);
}

function* numbered(source: string, vectors: Iterable<(bigint | number)[]>): Generator<VectorRow> {
  let count = 0;
  for (const vector of vectors) {
    const row = count++;
    const placeOf = (column?: number): string => place(source, row, 0, column);
    const values = vector.map((value, column) => {
      if (typeof value === 'bigint') return value;
      if (Number.isSafeInteger(value)) return BigInt(value);
      throw new Refusal(`${placeOf(column)}: ${value} is not an integer below 2^53.`);
    });
    yield { values, place: placeOf };
  }
}

/** Any kind of input as rows, which can be read once, until `use` returns. */
export function withInputRows<T>(
  input: string | (bigint | number)[][],
  core: RowTaker,
  options: ReadingOptions & { progress?: Progress },
  use: (file: VectorFile & { wavFormat?: WavFormat }) => T,
): T {
  if (typeof input !== 'string') return use({ rows: numbered('The input', input) });
  return withUserFile(input, (file) => {
    if (!isWav(file.head) && !isWavPath(input))
      return use(openVectorFile(file, core.input, readingOptions.parse(options), options.progress));
    const reading = givenReadingOption(options);
    if (reading)
      throw new Refusal(`${flagOf(reading)} describes a table, and ${input} is a WAV file. Drop it.`);
    return withWavRows(file, core, (rows, wavFormat) => use({ rows: numbered(input, rows), wavFormat }));
  });
}
