import { LONGEST_RUN, type StreamedRun } from '../../tb/run.js';
import type { Manifest } from '../bundle/manifest.js';
import { foldedLanes } from '../bundle/port-layout.js';
import { type Progress, Refusal } from '../errors.js';
import type { ReadingOptions } from '../formats/reading-options.js';
import { SampleSpool } from '../formats/sample-spool.js';
import type { VectorFile } from '../formats/vector-file.js';
import { checkWavRoom, isWavPath } from '../formats/wav-stream.js';
import type { Bus } from '../hardware/hardware.js';
import { bitsFor, signedWidth } from '../math/integers.js';
import type { Beat } from '../plan/beat.js';
import { type BlockDesign, type Design, modelledOutputs, type VectorDesign } from '../plan/design.js';
import { ownPacking, repacker } from '../plan/packing.js';
import { type Coding, codeRange, formatName, isSigned, zeroCode } from '../plan/sample-format.js';
import { sequence, type Sequence } from '../plan/sequence.js';
import { beatsSpanned } from '../plan/span.js';
import { withInputRows } from './input-rows.js';
import { lanesOf, writeOutputRows } from './simulation-output.js';

/** A table or WAV file, or the vectors themselves. */
export type SimulationInput = string | (bigint | number)[][];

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
export function checkBeats(beats: readonly Beat[], { lanes: count, ...coding }: Bus): void {
  const { low, high } = codeRange(coding);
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

/** A user's input, checked from end to end and kept in a scratch file until `close`. */
export interface UserInput {
  run: StreamedRun;
  /** What it is a list of. */
  item: 'input' | 'block';
  /** Writes what the RTL gave in `run`, in the form of the input. */
  writeOutput(path: string, beats: Sequence<Beat>): Promise<void>;
  close(): void;
}

interface InputOptions extends ReadingOptions {
  type?: number | string;
  /** Where the outputs will go. */
  output?: string;
  progress?: Progress;
}

export function tooLong(source: string, top: string, mostSamples: number): Refusal {
  const most = mostSamples.toLocaleString('en-US');
  return new Refusal(`${source} is too long: the testbench of ${top} can count ${most} samples. Split it.`);
}

/** Refuses more rows than the testbench can count the samples and clocks of. */
function lengthCheck(
  { top, rate }: Manifest,
  design: VectorDesign | BlockDesign,
  source: string,
): (rows: number) => void {
  const { input, output } = ownPacking(design);
  const packets = Math.floor(LONGEST_RUN / Math.max(input.samples, output.samples, rate?.clocks ?? 1));
  const most = packets * input.samples;
  return (rows) => {
    if (rows * input.lanes > most) throw tooLong(source, top, most);
  };
}

/** Says that a port cannot carry a code, and what would. */
function misfitWords(code: bigint, coding: Coding): string {
  const { low, high } = codeRange(coding);
  const kind = `${coding.width}-bit ${isSigned(coding) ? '' : `${formatName(coding)} `}inputs`;
  const misfit = `${code} does not fit the core's ${kind} (${low} to ${high}).`;
  if (isSigned(coding)) {
    const isCode = code > 0n && bitsFor(code) <= coding.width;
    const otherwise = isCode ? ', or --input-format unsigned or offset' : '';
    return `${misfit} It needs --input-width ${signedWidth({ low: code, high: code })}${otherwise}.`;
  }
  if (code > 0n) return `${misfit} It needs --input-width ${bitsFor(code)}.`;
  return coding.format === 'offset'
    ? `${misfit} Give the port's codes: each value plus ${zeroCode(coding)}.`
    : `${misfit} It needs --input-format signed.`;
}

/** Each row as a beat that fits the port. Where the core has modes, `commonMode` gives one for all, or a column one each. */
function* checkedBeats(
  { header, rows }: VectorFile,
  { top, modes, lanes, ...coding }: Bus & { top: string; modes: string[] },
  commonMode: number | undefined,
  progress?: Progress,
): Generator<Required<Omit<Beat, 'last'>>> {
  const mayBeTyped = modes.length > 0 && commonMode === undefined;
  const { low, high } = codeRange(coding);
  let typeColumn: number | undefined;
  let isFirst = true;
  for (const row of rows) {
    const { values } = row;
    if (isFirst && mayBeTyped) typeColumn = findTypeColumn(header, values.length === lanes + 1);
    isFirst = false;
    const samples = typeColumn === undefined ? values : values.toSpliced(typeColumn, 1);
    if (samples.length !== lanes) {
      const advice = mayBeTyped ? ', and its type, if any, first or under the heading "type"' : '';
      throw new Refusal(
        `${row.place()} has ${samples.length} samples, and ${top} takes ${lanes}. ` +
          `Give one vector of ${lanes} a line${advice}.`,
      );
    }
    const column = values.findIndex((value, at) => at !== typeColumn && (value < low || value > high));
    if (column >= 0) {
      throw new Refusal(`${row.place(column)}: ${misfitWords(values[column], coding)}`);
    }
    const user =
      typeColumn === undefined
        ? (commonMode ?? 0)
        : modeNumber(String(values[typeColumn]), modes, row.place(typeColumn));
    yield { lanes: samples, user };
  }
  if (!isFirst && mayBeTyped && typeColumn === undefined) {
    progress?.(
      `Every input vector has type 0 (${modes[0]}). For another, use --type or a first column of types.`,
    );
  }
}

/** The beats of a spool that holds the type and then the lanes of each. `height` rows are a block. */
function spooledBeats(spool: SampleSpool, lanes: number, height?: number): Sequence<Beat> {
  return sequence(spool.length / (lanes + 1), function* () {
    let count = 0;
    for (const row of spool.rows(lanes + 1)) {
      const last = height !== undefined && ++count % height === 0;
      yield { lanes: row.slice(1), user: Number(row[0]), last };
    }
  });
}

/** Reads a user's vectors once, so that a pipe works and any fault is refused before the simulation. */
export function readUserInput(
  input: SimulationInput,
  { manifest, design }: { manifest: Manifest; design: Design },
  options: InputOptions,
): UserInput {
  const { top, modes = [] } = manifest;
  const { type, output, progress } = options;
  if (design.framing === 'tagged-blocks') {
    throw new Refusal(`${top} takes blocks of changing size, which a table cannot give. Use --blocks FILE.`);
  }
  if (type !== undefined && modes.length === 0) throw new Refusal(`${top} has no in_type. Drop --type.`);
  const commonMode = type === undefined ? undefined : modeNumber(type, modes, '--type');
  // A row of the table is a whole vector, whatever the lanes of the port.
  const own = ownPacking(design);
  const port = { ...manifest.input, lanes: own.input.lanes };
  const { lanes } = port;
  const height = design.framing === 'blocks' ? design.columns.inputs : undefined;
  const source = typeof input === 'string' ? input : 'The input';
  const checkLength = lengthCheck(manifest, design, source);
  const core = {
    input: port,
    beatsSpanned: design.framing === 'vectors' ? beatsSpanned(design.plan) : design.columns.inputs,
    checkLength,
  };

  const spool = new SampleSpool();
  progress?.step?.('Reading the input');
  try {
    let rows = 0;
    const wavFormat = withInputRows(input, core, options, (file) => {
      for (const beat of checkedBeats(file, { top, modes, ...port }, commonMode, progress)) {
        checkLength(++rows);
        spool.append([BigInt(beat.user), ...beat.lanes]);
      }
      return file.wavFormat;
    });
    if (rows === 0) throw new Refusal(`${source} holds no samples.`);
    if (height !== undefined && rows % height !== 0) {
      throw new Refusal(
        `The input has ${rows} rows, and a ${lanes}x${height} block has ${height}.\n` +
          `Add ${height - (rows % height)} to complete the last block.`,
      );
    }
    if (output !== undefined && isWavPath(output)) checkWavRoom(rows * own.output.lanes, wavFormat);

    const beats = spooledBeats(spool, lanes, height);
    const { pack, unpack } = repacker(design, foldedLanes(manifest));
    const expected = { beats: pack('output', modelledOutputs(design, beats)) };
    return {
      run: { name: 'input', input: pack('input', beats), expected, pace: 'stalled' },
      item: 'input',
      writeOutput: (path, given) =>
        writeOutputRows(path, lanesOf([unpack('output', given)]), manifest.output, wavFormat, progress),
      close: () => spool.close(),
    };
  } catch (error) {
    spool.close();
    throw error;
  } finally {
    progress?.step?.();
  }
}
