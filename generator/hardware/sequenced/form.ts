import { type Interval, signedInterval } from '../../math/integers.js';
import { minBy, range } from '../../math/matrix.js';
import type { Beat } from '../../plan/beat.js';
import type { Kernel } from '../../plan/design.js';
import { mapOf } from '../../plan/flow.js';
import { modeCount, signalOffsets } from '../../plan/plan.js';
import { FOLDING_FABRICS, memoryArea } from '../fabric.js';
import type { Form, KernelSlot } from '../form.js';
import type { HardwareSettings } from '../parallel/kernel.js';
import { fifo, fifoDepth } from '../stream/fifo.js';
import { gearbox } from '../stream/gearbox.js';
import { type Link, type Part, type PartName, partName } from '../stream/part.js';
import { unitDepth, unitPart } from './print.js';
import { provePrograms } from './proof.js';
import { sequenced } from './search.js';

/** Stages whose widest signal the testbench drives to both ends. */
const DRIVEN_STAGES = 8;

/** Inputs that take the widest signal of some stages to the ends of its range: full scale, signed like its linear form. */
function extremesOf({ plan, inputWidth }: Kernel, ranges: Interval[]): Beat[][] {
  if (plan.stages.some(({ kind }) => kind === 'product')) return [];
  const offsets = signalOffsets(plan);
  const byName = new Map<string, number[]>();
  plan.stages.forEach(({ name }, index) => {
    const signals = byName.get(name) ?? [];
    for (let signal = offsets[index]; signal < offsets[index + 1]; signal++) signals.push(signal);
    byName.set(name, signals);
  });
  const outputs = [...byName.values()]
    .filter((signals) => signals.length > 0)
    .slice(-DRIVEN_STAGES)
    .map((signals) => minBy(signals, (signal) => -Number(ranges[signal].high)));
  const { low, high } = signedInterval(inputWidth);
  return mapOf({ ...plan, outputs }).flatMap((weights) =>
    [1, -1].map((direction) =>
      range(weights.length / plan.inputs).map((beat) => ({
        lanes: weights
          .slice(beat * plan.inputs, (beat + 1) * plan.inputs)
          .map((weight) => (direction * weight > 0 ? high : low)),
      })),
    ),
  );
}

/** A queue's counters and flags, in LUTs. */
const QUEUE_LOGIC = 50;

/**
 * Units in a row between two queues, if they can meet the rate. The queues let a source and a sink that keep the rate
 * never wait: one holds a vector, and the other what the rate brings while a unit is busy.
 */
export function sequencedForm(
  kernel: Kernel,
  slot: KernelSlot,
  settings: HardwareSettings,
): Form | undefined {
  const { plan } = kernel;
  const { input } = slot;
  const fabric = FOLDING_FABRICS[settings.target];
  const samples = [plan.inputs, plan.outputs.length];
  const lanes = [input.lanes, slot.outputLanes];
  const queues = (clocks: number, widths: number[]): { rooms: number[]; area: number } => {
    const areaOf = (rooms: number[]): number =>
      rooms.reduce(
        (total, room, side) => total + QUEUE_LOGIC + memoryArea(fabric, widths[side], fifoDepth(room)),
        0,
      );
    const busy = samples.map((count) => Math.ceil((count * clocks) / slot.clocks));
    const rooms = minBy(
      [
        [samples[0], busy[1]],
        [busy[0], samples[1]],
      ],
      areaOf,
    );
    const regrouping = lanes.map((count, side) =>
      count > 1 ? count * widths[side] * (2 + fabric.flipFlop) : 0,
    );
    return { rooms, area: areaOf(rooms) + regrouping[0] + regrouping[1] };
  };
  const found = sequenced(kernel, {
    clocks: slot.clocks,
    fabric,
    dsp: settings.dsp,
    surroundings: (clocks, width) => queues(clocks, [input.width, width]).area,
  });
  if (!found) return undefined;
  const { programs, encoded, datapath, clocks, area } = found;

  const parts = (outputWidth = found.outputWidth): Part[] => {
    provePrograms(found);
    const name = (role: string): PartName => partName(settings, slot.prefix + role);
    const { rooms } = queues(clocks, [input.width, outputWidth]);
    const chain: Part[] = [];
    const link = (): Link => chain.at(-1)?.output ?? input;
    const regroup = (role: string, count: number, from: number, to: number): unknown =>
      from !== to &&
      chain.push(gearbox(name(role), link(), { samples: count, lanes: from }, { samples: count, lanes: to }));
    regroup('unpack', samples[0], lanes[0], 1);
    chain.push(fifo(name('input_queue'), link(), samples[0], rooms[0]));
    programs.forEach((program, unit) => {
      const width = unit === programs.length - 1 ? outputWidth : datapath.wordBits;
      const request = {
        program,
        encoded: encoded[unit],
        datapath,
        fabric,
        modes: modeCount(plan),
        input: link(),
        outputWidth: width,
      };
      chain.push(unitPart(name(programs.length > 1 ? `unit${unit + 1}` : 'unit'), request));
    });
    chain.push(fifo(name('output_queue'), link(), samples[1], rooms[1]));
    regroup('pack', samples[1], 1, lanes[1]);
    return chain;
  };
  const sequencer = {
    units: programs.length,
    wordBits: datapath.wordBits,
    weightBits: datapath.multiplier.sliceBits,
  };
  const depth = programs.length * unitDepth(datapath);
  return { area, clocks, depth, sequencer, parts, extremes: () => extremesOf(kernel, found.ranges) };
}
