import { range } from '../math/matrix.js';
import type { Beat, Reference } from './beat.js';
import { type BlockDesign, type Design, referenceOf, type VectorDesign } from './design.js';

// A folded core carries a vector, or a 2-D block row by row, in beats of its own width, from a fresh beat.

/** `samples` that lie in beats of `lanes`. */
export interface Packing {
  samples: number;
  lanes: number;
}

export type Sides<T> = Record<'input' | 'output', T>;

export const beatsOfPacket = ({ samples, lanes }: Packing): number => Math.ceil(samples / lanes);

/** A design's own beats: a vector, or a row. */
export function ownPacking(design: VectorDesign | BlockDesign): Sides<Packing> {
  const [plan, rows] = design.framing === 'vectors' ? [design.plan, 1] : [design.rows, design.columns.inputs];
  const [input, output] = [plan.inputs, plan.outputs.length].map((lanes) => ({
    samples: lanes * rows,
    lanes,
  }));
  return { input, output };
}

/** The whole packets of a stream, in beats of `lanes`. Each takes the `user` of its first beat, and spare lanes are zero. */
function repacked(beats: readonly Beat[], from: Packing, lanes: number): Beat[] {
  const [before, after] = [beatsOfPacket(from), beatsOfPacket({ ...from, lanes })];
  return range(Math.floor(beats.length / before)).flatMap((index) => {
    const packet = beats.slice(index * before, (index + 1) * before);
    const samples = packet.flatMap((beat) => beat.lanes).slice(0, from.samples);
    return range(after).map((beat) => ({
      lanes: range(lanes).map((lane) => samples[beat * lanes + lane] ?? 0n),
      user: packet[0].user ?? 0,
      last: beat === after - 1,
    }));
  });
}

/** Between a design's own beats and those of its ports. */
export interface PortStream {
  pack(side: keyof Sides<unknown>, beats: Beat[]): Beat[];
  unpack(side: keyof Sides<unknown>, beats: Beat[]): Beat[];
  /** The golden model at the ports. */
  reference: Reference;
}

/** `lanes` are those of a folded core's ports. Any other core's beats are its design's. */
export function portStream(design: Design, lanes?: Sides<number>): PortStream {
  const reference = referenceOf(design);
  if (!lanes || design.framing === 'tagged-blocks')
    return { pack: (_, beats) => beats, unpack: (_, beats) => beats, reference };
  const own = ownPacking(design);
  const pack: PortStream['pack'] = (side, beats) => repacked(beats, own[side], lanes[side]);
  const unpack: PortStream['unpack'] = (side, beats) =>
    repacked(beats, { ...own[side], lanes: lanes[side] }, own[side].lanes);
  return {
    pack,
    unpack,
    reference: (input) => ({ beats: pack('output', reference(unpack('input', input)).beats) }),
  };
}
