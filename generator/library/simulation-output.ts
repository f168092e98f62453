import type { Progress } from '../errors.js';
import type { WavFormat } from '../formats/recording.js';
import { isWavPath, rowsToWav } from '../formats/wav-stream.js';
import type { Beat } from '../plan/beat.js';
import { type Coding, valueOfCode } from '../plan/sample-format.js';
import { inChunks } from '../text-chunks.js';
import { streamUserFile } from './user-files.js';

/** A row for each beat of each run. */
export function* lanesOf(runs: Iterable<Beat>[]): Generator<bigint[]> {
  for (const beats of runs) for (const { lanes } of beats) yield lanes;
}

function* csvLines(rows: Iterable<bigint[]>): Generator<string> {
  for (const row of rows) yield `${row.join(',')}\n`;
}

function* valuesOf(rows: Iterable<bigint[]>, coding: Coding): Generator<bigint[]> {
  for (const row of rows) yield row.map((code) => valueOfCode(code, coding));
}

/**
 * Writes a table of the port's codes, or if `path` names one a WAV file of their values. `input` is the format of the
 * recording that went in, if one did.
 */
export function writeOutputRows(
  path: string,
  rows: Iterable<bigint[]>,
  coding: Coding,
  input: WavFormat | undefined,
  warn?: Progress,
): Promise<void> {
  return isWavPath(path)
    ? rowsToWav(valuesOf(rows, coding), input, (pieces) => streamUserFile(path, pieces), warn)
    : streamUserFile(path, inChunks(csvLines(rows)));
}
