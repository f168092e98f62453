import { largest, range } from '../math/matrix.js';
import type { BlockDesign, VectorDesign } from '../plan/design.js';
import { modeCount } from '../plan/plan.js';
import { sizedPasses } from '../plan/separable.js';
import type { KernelSlot } from './form.js';
import type { Hardware, Rate } from './hardware.js';
import type { BuiltHardware, HardwareSettings } from './parallel/kernel.js';
import { type FoldedKernel, smallestForm } from './smallest-form.js';
import { packetBuffer } from './stream/buffer.js';
import { gearbox } from './stream/gearbox.js';
import { type Link, type Part, type PartName, partName } from './stream/part.js';
import { marker } from './stream/regroup.js';
import { axisTop } from './stream/top.js';
import { modeWidth } from './verilog/decoders.js';

/** The stream's ports around a chain of parts, with the latency of a lone vector. */
function streamTop(
  design: VectorDesign | BlockDesign,
  settings: HardwareSettings,
  parts: Part[],
  rate: Omit<Rate, 'spacing'>,
): Hardware {
  const [unit, hasModes] = design.framing === 'vectors' ? ['vector', !!design.plan.modes] : ['block', false];
  const hardware = axisTop({
    ...settings,
    parts,
    formats: design,
    outputSamples: rate.output.samples,
    meanings: {
      inputUser: `${hasModes ? 'The transform type' : 'Free for your use'}; read on a ${unit}'s first beat`,
      inputLast: `Ignored: ${unit}s are counted from reset`,
      outputUser: `The tuser of the ${unit}'s first input beat`,
      outputLast: `A ${unit}'s last beat`,
    },
  });
  const [latency, second = latency + 1] = parts.reduce(
    (clocks, { departures, latency: own }) => departures?.(clocks) ?? clocks.map((clock) => clock + own),
    range(rate.input.beats),
  );
  return { ...hardware, latency, rate: { ...rate, spacing: second - latency } };
}

const packing = (samples: number, lanes: number): Rate['input'] => ({
  samples,
  beats: Math.ceil(samples / lanes),
});

function formsOf(kernels: FoldedKernel[]): Pick<Rate, 'digits' | 'sequencers'> {
  const sequencers = kernels.flatMap(({ sequencer }) => sequencer ?? []);
  return {
    digits: kernels.flatMap(({ digit }) => digit ?? []),
    ...(sequencers.length > 0 && { sequencers }),
  };
}

/** A 1-D core at the rate of `lanes` and `interval`. */
export function foldVectors(
  design: VectorDesign,
  settings: HardwareSettings,
  formOf = smallestForm,
): BuiltHardware {
  const { lanes, interval = 1 } = settings;
  const { plan, inputWidth } = design;
  const [inputLanes, outputLanes] = [lanes ?? plan.inputs, lanes ?? plan.outputs.length];
  const [input, output] = [packing(plan.inputs, inputLanes), packing(plan.outputs.length, outputLanes)];
  const slot: KernelSlot = {
    prefix: '',
    input: { lanes: inputLanes, width: inputWidth, userBits: 1 + modeWidth(modeCount(plan)) },
    outputLanes,
    clocks: interval * Math.max(input.beats, output.beats),
    source: 'port',
  };
  const kernel = formOf(design, 1, slot, settings);
  const { parts, clocks, extremes } = kernel;
  const rate = { interval, clocks, input, output, ...formsOf([kernel]) };
  return { hardware: streamTop(design, settings, parts, rate), extremes, foldedArea: kernel.area };
}

/**
 * A separable 2-D core at the rate of `lanes` and `interval`. Inside, each row starts a fresh beat. The lanes of a
 * beat are neighbouring columns, and each lane has a column kernel of its own, so no sample changes lanes.
 */
export function foldBlocks(design: BlockDesign, settings: HardwareSettings): BuiltHardware {
  const [width, height] = [design.rows.inputs, design.columns.inputs];
  const { lanes = width, interval = 1 } = settings;
  const block = packing(width * height, lanes);
  const budget = interval * block.beats;
  const inner = Math.ceil(width / Math.min(Math.ceil(width / lanes), Math.floor(budget / height)));
  const rowBeats = Math.ceil(width / inner);
  const [dense, byRows] = [
    { lanes, samples: block.samples },
    { lanes: inner, samples: width },
  ];
  const isDense = width % lanes === 0;

  const passes = sizedPasses(design);
  const parts: Part[] = [];
  const name = (role: string): PartName => partName(settings, role);
  const link = (): Link => parts.at(-1)?.output ?? { lanes, width: design.inputWidth, userBits: 2 };
  const pass = (
    along: 'rows' | 'columns',
    copies: number,
    vectors: number,
    source: KernelSlot['source'],
  ): FoldedKernel => {
    const slot = {
      prefix: `${along}_`,
      input: link(),
      outputLanes: inner,
      clocks: Math.floor(budget / vectors),
      source,
    };
    const kernel = smallestForm(passes[along], copies, slot, settings);
    parts.push(...kernel.parts);
    return { ...kernel, clocks: kernel.clocks * vectors };
  };
  // Two banks do only where every part keeps step. Otherwise a packet may wait for the start of a frame.
  const banks = isDense && interval === 1 ? 2 : 3;
  const buffer = (role: string, rows: number, columns: number): number =>
    parts.push(packetBuffer(name(role), link(), { banks, rows, columns }));
  const down = (): FoldedKernel => {
    buffer('to_columns', height, rowBeats);
    const kernel = pass('columns', inner, rowBeats, 'buffer');
    buffer('to_rows', rowBeats, height);
    return kernel;
  };

  if (!isDense) parts.push(gearbox(name('unpack'), link(), dense, byRows));
  if (!isDense && !design.columnsFirst) buffer('rows_buffer', 1, rowBeats);
  const kernels = design.columnsFirst
    ? [down(), pass('rows', 1, height, 'buffer')]
    : [pass('rows', 1, height, isDense ? 'port' : 'buffer'), down()];
  if (!isDense) parts.push(gearbox(name('pack'), link(), byRows, dense));
  else if (design.columnsFirst) parts.push(marker(name('marker'), link(), block.beats));

  const clocks = largest(
    kernels.map((kernel) => kernel.clocks),
    block.beats,
  );
  const hardware = streamTop(design, settings, parts, {
    interval,
    clocks,
    input: block,
    output: block,
    ...formsOf(kernels),
  });
  const divisors = range(width + 1).filter((other) => width % other === 0);
  const nearest = [divisors.findLast((other) => other < lanes), divisors.find((other) => other > lanes)];
  const notes = isDense
    ? []
    : [
        `--lanes ${lanes} does not divide a row of ${width}, so the core repacks its beats, and can be larger than a faster one. --lanes ${nearest.join(' and ')} need no repacking.`,
      ];
  return { hardware, extremes: [], notes };
}
