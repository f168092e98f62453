import type { Bus, PartSummary } from '../../hardware/hardware.js';
import { largest } from '../../math/matrix.js';
import { memoryText } from '../figure-words.js';
import type { Manifest } from '../manifest.js';
import { amount } from './figure.js';

/** In pixels. */
const LONGEST_BAR = 70;

/** What each role does, without its pass or its number. */
const JOBS: Record<string, string> = {
  band: 'band stage',
  band_round: 'band rounding',
  band_window: 'band window',
  buffer: 'buffer',
  clip: 'input clipping',
  combine: 'combiner',
  core: 'kernel',
  core_round: 'rounding',
  datapath: 'digit-serial kernel',
  flow: 'parallel kernel',
  framer: 'block framer',
  gather: 'gatherer',
  input_queue: 'input queue',
  marker: 'tlast marker',
  output_queue: 'output queue',
  pack: 'packer',
  scatter: 'scatterer',
  skid: 'skid buffer',
  sort: 'sorter',
  steps: 'step sequencer',
  to_columns: 'transposer',
  to_rows: 'transposer',
  transpose: 'transposer',
  unit: 'sequenced unit',
  unpack: 'unpacker',
};

/** None without AXI4-Stream ports, or in an older bundle. */
export const partsOf = ({ parts = [] }: Manifest): PartSummary[] => parts;

function titleOf(role: string): string {
  const [, pass, job] = /^(?:(row|column)s_?)?(.*?)\d*$/.exec(role) ?? [];
  const title = [pass, job ? (JOBS[job] ?? job) : 'pass'].filter(Boolean).join(' ');
  return title[0].toUpperCase() + title.slice(1);
}

const busText = ({ lanes, width }: Bus): string => `${lanes} × ${amount(width, 'bit')}`;

function partBox({ role, output, cost }: PartSummary): object {
  const { adders, multipliers, registerBits, memoryBits } = cost;
  const counts = {
    adder: adders,
    multiplier: multipliers,
    'register bit': registerBits,
  };
  return {
    role,
    title: titleOf(role),
    kind: adders > 0 ? 'computes' : memoryBits ? 'stores' : 'passes',
    costs: [
      ...Object.entries(counts).flatMap(([noun, count]) => (count ? [amount(count, noun)] : [])),
      ...(memoryBits ? [memoryText(cost)] : []),
    ],
    output: busText(output),
  };
}

/** The modules between a stream's ports, and the stages of the arithmetic. */
export function dataflowOf(manifest: Manifest): object {
  const { interface: kind, input, output, stages } = manifest;
  const busiest = largest(
    stages.map(({ adders }) => adders),
    1,
  );
  return {
    input: busText(input),
    output: busText(output),
    isStream: kind === 'axis',
    parts: partsOf(manifest).map(partBox),
    stages: stages.map(({ name, adders, widestWire }) => ({
      name,
      adders: amount(adders, 'adder'),
      widestWire,
      bar: Math.round((LONGEST_BAR * adders) / busiest),
    })),
  };
}
