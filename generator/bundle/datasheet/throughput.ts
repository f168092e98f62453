import type { Design } from '../../plan/design.js';
import { ownPacking } from '../../plan/packing.js';
import type { Manifest } from '../manifest.js';
import { amount, figure } from './figure.js';
import { largestSide } from './schedule.js';

/** A headline figure with its unit, and the same in a sentence. */
export interface Throughput {
  value: string;
  name: string;
  text: string;
  /** From one vector or block to the next, where that is fixed. */
  clocks?: number;
}

export function throughputOf({ interface: kind, rate }: Manifest, design: Design): Throughput {
  if (design.framing === 'tagged-blocks') {
    const most = Math.min(design.lanes, largestSide(design));
    const { rows, columns } = design.arithmetic;
    const hasShortSides = [...rows, ...columns].some(({ size }) => size < design.lanes);
    const causes = hasShortSides
      ? 'Rows or columns shorter than a beat, and changes of block shape,'
      : 'Changes of block shape';
    return {
      value: `≤ ${most}`,
      name: `${most === 1 ? 'sample' : 'samples'} a clock`,
      text: `Up to ${amount(most, 'sample')} a clock. ${causes} can slow it.`,
    };
  }
  const { input, output } = ownPacking(design);
  const unit = design.framing === 'blocks' ? 'block' : 'vector';
  const packet = `One ${unit} of ${amount(input.samples, 'sample')}${output.samples === input.samples ? '' : ` in and ${figure(output.samples)} out`}`;
  if (kind === 'combinational')
    return {
      value: '1',
      name: 'vector at a time',
      text: `${packet} at a time, as fast as the logic settles.`,
    };
  const clocks = rate?.clocks ?? input.samples / input.lanes;
  // A block may wait for a frame in each folded pass, so it can come late and the next early.
  const average = rate && design.framing === 'blocks' ? ' on average' : '';
  const samples = Number((input.samples / clocks).toPrecision(3));
  return {
    value: figure(clocks),
    name: `${clocks === 1 ? 'clock' : 'clocks'} a ${unit}`,
    text: `${packet} every ${clocks === 1 ? 'clock' : amount(clocks, 'clock')}${average} while nothing stalls, or ${amount(samples, 'sample')} a clock.`,
    clocks,
  };
}
