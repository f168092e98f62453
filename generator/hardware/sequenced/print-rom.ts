import { bitsFor } from '../../math/integers.js';
import { range, sum } from '../../math/matrix.js';
import { render } from '../../template.js';
import type { Fabric } from '../fabric.js';
import type { Rom } from './area.js';
import type { listing } from './listing.js';

/** `target` gets the word at `address`, on clocks with `enable`. */
export function romText(
  port: { name: string; target: string; address: string; enable: string },
  { fields, inLogic }: Rom,
  fabric: Fabric,
  notes?: ReturnType<typeof listing>,
): string {
  const [bits, depth] = [sum(fields.map((field) => field.bits)), fields[0].values.length];
  const packed = (at: number): bigint =>
    fields.reduce((word, field) => (word << BigInt(field.bits)) | BigInt(field.values[at]), 0n);
  const words = range(depth).map((at) => ({
    at,
    value: `${bits}'h${packed(at)
      .toString(16)
      .padStart(Math.ceil(bits / 4), '0')}`,
    heading: '',
    note: '',
    ...notes?.[at],
  }));
  return render('sequenced/rom.v', {
    ...port,
    bits,
    depth,
    addressBits: bitsFor(depth - 1),
    words,
    // An ASIC flow ignores initial values.
    asCase: !fabric.block,
    inLogic,
  }).trimEnd();
}
