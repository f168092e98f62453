import type { Rate } from '../../hardware/hardware.js';
import { largest, range } from '../../math/matrix.js';
import type { Design, TaggedBlockDesign } from '../../plan/design.js';
import { beatsPerBlock } from '../../plan/engine/stream.js';
import type { Manifest } from '../manifest.js';
import { partsOf } from './dataflow.js';

/** The beats of a vector or block on one port, and the clocks of the first so many: all, if the manifest tells. */
export interface Passage {
  beats: number;
  clocks: number[];
}

/** A lone vector or block through an idle core, with a source and a sink that never wait. Its first beat moves in clock 0. */
export interface Schedule {
  input: Passage;
  output: Passage;
  /** If all input clocks are known: the clocks after the last for which the core is not ready. */
  recovery: number;
}

const steady = (beats: number, first = 0, spacing = 1, known = beats): Passage => ({
  beats,
  clocks: range(Math.min(known, beats)).map((beat) => first + beat * spacing),
});

/** The side of an engine's largest block, whose DCT-II has the manifest's latency. */
export const largestSide = ({ shapes }: TaggedBlockDesign): number =>
  largest(shapes.map(({ width }) => width));

function engineSchedule({ latency }: Manifest, design: TaggedBlockDesign): Schedule {
  const side = largestSide(design);
  const beats = beatsPerBlock(
    { width: side, height: side, horizontal: 'dct2', vertical: 'dct2' },
    design.lanes,
  );
  // A beat of several rows is taken apart, at a pace that depends on the parts.
  const known = design.lanes <= side ? beats : 1;
  return { input: steady(beats, 0, 1, known), output: steady(beats, latency, 1, known), recovery: 0 };
}

function foldedVectorSchedule(manifest: Manifest, rate: Rate): Schedule {
  const { latency, input, output } = manifest;
  const roles = partsOf(manifest).map(({ role }) => role);
  const [entering, leaving] = [rate.input.beats, rate.output.beats];
  if (roles.length === 0)
    return {
      input: steady(entering, 0, 1, 1),
      output: steady(leaving, latency, rate.spacing, 2),
      recovery: 0,
    };
  const [first, second] = roles;
  // A sequenced unit takes and gives a sample a clock, so a beat lasts as many clocks as it has samples.
  const recoveries: Record<string, number> = {
    unpack: (rate.input.samples - 1) % input.lanes,
    // A whole vector waits a clock for the kernel, and one more for a digit-serial one to wake.
    gather: second === 'datapath' ? 2 : 1,
    input_queue: Number(entering === 1),
  };
  const filled = (beat: number): number => Math.min((beat + 1) * output.lanes, rate.output.samples);
  return {
    input: steady(entering, 0, first === 'unpack' ? input.lanes : 1),
    output:
      roles.at(-1) === 'pack'
        ? { beats: leaving, clocks: range(leaving).map((beat) => latency + filled(beat) - filled(0)) }
        : steady(leaving, latency, rate.spacing),
    recovery: recoveries[first] ?? 0,
  };
}

/** A transposer takes or gives a block without a gap. A row kernel or a repacker at a port sets a pace of its own. */
function foldedBlockSchedule(
  { latency, input }: Manifest,
  rate: Rate,
  width: number,
  columnsFirst: boolean,
): Schedule {
  const { beats } = rate.input;
  const isDense = width % input.lanes === 0;
  const firstRow = isDense && rate.sequencers === undefined ? width / input.lanes : 1;
  const isEven = isDense && (!columnsFirst || rate.spacing * beats === rate.clocks);
  return {
    input: steady(beats, 0, 1, isDense && columnsFirst ? beats : firstRow),
    output: steady(beats, latency, rate.spacing, isEven ? beats : 2),
    recovery: 0,
  };
}

/** Nothing for a core that takes a whole vector on every clock. */
export function scheduleOf(manifest: Manifest, design: Design): Schedule | undefined {
  const { rate, latency } = manifest;
  if (design.framing === 'tagged-blocks') return engineSchedule(manifest, design);
  if (design.framing === 'vectors') return rate && foldedVectorSchedule(manifest, rate);
  if (rate) return foldedBlockSchedule(manifest, rate, design.rows.inputs, design.columnsFirst);
  const rows = design.columns.inputs;
  return { input: steady(rows), output: steady(rows, latency), recovery: 0 };
}
