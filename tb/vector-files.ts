import { type PortLayout, VECTOR_PATHS } from '../generator/bundle/port-layout.js';
import type { BundleFiles, Bus } from '../generator/hardware/hardware.js';
import type { Beat } from '../generator/plan/beat.js';
import { PACES, type Run } from './run.js';

// The testbench's header describes the format.

const NAME_LENGTH = 32;

function beatLine({ lanes, user = 0, last = false }: Beat, bus: Bus): string {
  if (lanes.length !== bus.lanes) throw new Error(`a beat of ${lanes.length} lanes on a bus of ${bus.lanes}`);
  const fields = lanes.map((lane) => {
    if (BigInt.asIntN(bus.width, lane) !== lane) throw new Error(`${lane} does not fit ${bus.width} bits`);
    return BigInt.asUintN(bus.width, lane).toString(16);
  });
  return `${user.toString(16)} ${Number(last)} ${fields.join(' ')}`;
}

/** The beat of a line's fields; undefined if any is missing or holds an unknown bit. */
export function parseBeat(fields: string[], bus: Bus): Beat | undefined {
  if (fields.length !== bus.lanes + 2 || !fields.every((field) => /^[0-9a-f]+$/.test(field)))
    return undefined;
  return {
    lanes: fields.slice(2).map((field) => BigInt.asIntN(bus.width, BigInt(`0x${field}`))),
    user: parseInt(fields[0], 16),
    last: fields[1] === '1',
  };
}

export function vectorFiles(runs: Run[], layout: PortLayout): BundleFiles {
  const file = (linesOf: (run: Run) => string[]): string =>
    `${[runs.length, ...runs.flatMap(linesOf)].join('\n')}\n`;
  return {
    [VECTOR_PATHS.stimulus]: file(({ name, input, pace, interrupted = false }) => [
      [
        name.replace(/[^\w-]/g, '_').slice(0, NAME_LENGTH) || '_',
        input.length,
        PACES.indexOf(pace),
        Number(interrupted),
      ].join(' '),
      ...input.map((beat) => beatLine(beat, layout.input)),
    ]),
    [VECTOR_PATHS.expected]: file(({ expected: { beats, errors = 0 } }) => [
      `${beats.length} ${errors}`,
      ...beats.map((beat) => beatLine(layout.framed ? beat : { lanes: beat.lanes }, layout.output)),
    ]),
  };
}

/** The beats of one run in a stimulus file: none if it has no such run, and undefined if it is damaged. */
export function savedInput(stimulus: string, name: string, bus: Bus): Beat[] | undefined {
  const lines = stimulus.split(/\r?\n/);
  const heading = lines.findIndex((line) => line.startsWith(`${name} `));
  if (heading < 0) return /^\d+$/.test(lines[0]) ? [] : undefined;
  const count = Number(lines[heading].split(' ')[1]);
  const beats = lines
    .slice(heading + 1, heading + 1 + count)
    .flatMap((line) => parseBeat(line.split(' '), bus) ?? []);
  return beats.length === count ? beats : undefined;
}
