import type { Progress } from '../errors.js';
import type { WavFormat } from '../formats/recording.js';
import { isWavPath, rowsToWav } from '../formats/wav-stream.js';
import type { Beat } from '../plan/beat.js';
import { inChunks } from '../text-chunks.js';
import { streamUserFile } from './user-files.js';

/** A row for each beat of each run. */
export function* lanesOf(runs: Iterable<Beat>[]): Generator<bigint[]> {
  for (const beats of runs) for (const { lanes } of beats) yield lanes;
}

function* csvLines(rows: Iterable<bigint[]>): Generator<string> {
  for (const row of rows) yield `${row.join(',')}\n`;
}

/** Writes a table, or a WAV file if `path` names one. `input` is the format of the recording that went in, if one did. */
export function writeOutputRows(
  path: string,
  rows: Iterable<bigint[]>,
  input: WavFormat | undefined,
  warn?: Progress,
): Promise<void> {
  return isWavPath(path)
    ? rowsToWav(rows, input, (pieces) => streamUserFile(path, pieces), warn)
    : streamUserFile(path, inChunks(csvLines(rows)));
}
