import type { Manifest } from '../bundle/manifest.js';
import { type Progress, Refusal } from '../errors.js';
import { fileOf, readUserBytes } from '../formats/read-file.js';
import type { Recording } from '../formats/recording.js';
import { placeIn, type Table } from '../formats/table.js';
import { openVectorFile } from '../formats/vector-file.js';
import { isWavPath, recordingToRows } from '../formats/wav-stream.js';
import { decodeWav, isWav } from '../formats/wav.js';
import type { Bus } from '../hardware/hardware.js';
import { signedInterval, signedWidth } from '../math/integers.js';
import type { Beat } from '../plan/beat.js';
import type { Design } from '../plan/design.js';
import { ownPacking } from '../plan/packing.js';
import { beatsSpanned as vectorsSpanned } from '../plan/span.js';

/** Inputs, expected outputs and actual outputs are all held in memory. */
const MAX_SAMPLES = 2 ** 22;

/** A table or WAV file, or the vectors themselves. */
export type SimulationInput = string | (bigint | number)[][];

interface Rows {
  rows: bigint[][];
  origin: Pick<Table, 'source' | 'lines' | 'header'>;
  recording?: Recording;
}

const unnumbered = (source: string, rows: unknown[]): Rows['origin'] => ({
  source,
  lines: rows.map((_, row) => row + 1),
});

function checkLength(samples: number, source: string): void {
  if (samples === 0) throw new Refusal(`${source} holds no samples.`);
  if (samples > MAX_SAMPLES) {
    const [found, limit] = [samples, MAX_SAMPLES].map((count) => count.toLocaleString('en-US'));
    throw new Refusal(`${source} holds ${found} samples, and one simulation takes ${limit}. Split it.`);
  }
}

function readRows(input: SimulationInput, core: Pick<Manifest, 'input' | 'beatsSpanned'>): Rows {
  if (typeof input !== 'string') {
    const origin = unnumbered('The input', input);
    const rows = input.map((values, row) =>
      values.map((value, column) => {
        if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value);
        throw new Refusal(`${placeIn(origin, row, column)}: ${value} is not an integer below 2^53.`);
      }),
    );
    return { rows, origin };
  }
  const bytes = readUserBytes(input);
  if (!isWav(bytes) && !isWavPath(input)) {
    const table = openVectorFile(fileOf(bytes, input), core.input, {});
    const rows = [...table.rows].map(({ values }) => values);
    return { rows, origin: { ...unnumbered(input, rows), header: table.header } };
  }
  const recording = decodeWav(bytes, input);
  checkLength(recording.channels.length * recording.channels[0].length, input);
  const rows = recordingToRows(recording, core, input);
  return { rows, origin: unnumbered(input, rows), recording };
}

/** `in_type` from its number or its name. */
function modeNumber(type: number | string, modes: string[], where: string): number {
  const wanted = String(type).toLowerCase();
  const mode = modes.findIndex((name, index) => wanted === String(index) || wanted === name.toLowerCase());
  if (mode >= 0) return mode;
  const choices = modes.map((name, index) => `${index} (${name})`).join(', ');
  throw new Refusal(`${where}: ${type} is not a type of this core. It has ${choices}.`);
}

/** A header decides, so that a column of row numbers or a lost sample is not taken for something else. */
function findTypeColumn(header: string[] | undefined, oneSpare: boolean): number | undefined {
  if (!header) return oneSpare ? 0 : undefined;
  const column = header.findIndex((heading) => /^(in[_ ])?type$/i.test(heading.trim()));
  return column < 0 ? undefined : column;
}

/** Refuses a caller's beats that the core's input port cannot carry. */
export function checkBeats(beats: readonly Beat[], { lanes: count, width }: Bus): void {
  const { low, high } = signedInterval(width);
  beats.forEach(({ lanes }, index) => {
    if (lanes?.length !== count)
      throw new Refusal(`Beat ${index + 1} has ${lanes?.length ?? 'no'} lanes, and the core takes ${count}.`);
    const lane = lanes.findIndex((value) => typeof value !== 'bigint' || value < low || value > high);
    if (lane >= 0)
      throw new Refusal(
        `Beat ${index + 1}, lane ${lane}: ${lanes[lane]} is not a bigint from ${low} to ${high}.`,
      );
  });
}

export interface UserInput {
  beats: Beat[];
  recording?: Recording;
}

/** A user's vectors as beats. Where the core has modes, `type` gives one for all, or a column one each. */
export function readUserInput(
  input: SimulationInput,
  { manifest, design }: { manifest: Manifest; design: Design },
  { type, progress }: { type?: number | string; progress?: Progress },
): UserInput {
  const { top, modes = [] } = manifest;
  if (design.framing === 'tagged-blocks') {
    throw new Refusal(`${top} takes blocks of changing size, which a table cannot give. Use --blocks FILE.`);
  }
  // A row of the table is a whole vector, whatever the lanes of the port.
  const [{ lanes }, { width }] = [ownPacking(design).input, manifest.input];
  const beatsSpanned = design.framing === 'vectors' ? vectorsSpanned(design.plan) : design.columns.inputs;
  if (type !== undefined && modes.length === 0) throw new Refusal(`${top} has no in_type. Drop --type.`);
  const commonMode = type === undefined ? 0 : modeNumber(type, modes, '--type');

  const { rows, origin, recording } = readRows(input, { input: { lanes, width }, beatsSpanned });
  if (!recording) checkLength(rows.length * lanes, origin.source);
  const mayBeTyped = modes.length > 0 && type === undefined;
  const typeColumn = mayBeTyped ? findTypeColumn(origin.header, rows[0].length === lanes + 1) : undefined;
  const { low, high } = signedInterval(width);
  const beats = rows.map((values, row): Beat => {
    const samples = typeColumn === undefined ? values : values.toSpliced(typeColumn, 1);
    if (samples.length !== lanes) {
      const advice = mayBeTyped ? ', and its type, if any, first or under the heading "type"' : '';
      throw new Refusal(
        `${placeIn(origin, row)} has ${samples.length} samples, and ${top} takes ${lanes}. ` +
          `Give one vector of ${lanes} a line${advice}.`,
      );
    }
    const column = values.findIndex((value, at) => at !== typeColumn && (value < low || value > high));
    if (column >= 0) {
      const value = values[column];
      throw new Refusal(
        `${placeIn(origin, row, column)}: ${value} does not fit the core's ${width}-bit inputs (${low} to ${high}). ` +
          `It needs --input-width ${signedWidth({ low: value, high: value })}.`,
      );
    }
    if (typeColumn === undefined) return { lanes: samples, user: commonMode };
    return {
      lanes: samples,
      user: modeNumber(String(values[typeColumn]), modes, placeIn(origin, row, typeColumn)),
    };
  });
  if (mayBeTyped && typeColumn === undefined) {
    progress?.(
      `Every input vector has type 0 (${modes[0]}). For another, use --type or a first column of types.`,
    );
  }
  if (design.framing === 'vectors') return { beats, recording };
  const height = design.columns.inputs;
  if (rows.length % height !== 0) {
    throw new Refusal(
      `The input has ${rows.length} rows, and a ${lanes}x${height} block has ${height}.\n` +
        `Add ${height - (rows.length % height)} to complete the last block.`,
    );
  }
  return { beats: beats.map((beat, row) => ({ ...beat, last: row % height === height - 1 })), recording };
}
