import { range } from '../math/matrix.js';
import type { Beat, Reference } from './beat.js';
import { type BlockDesign, type Design, referenceOf, type VectorDesign } from './design.js';
import { groupsOf, sequence, type Sequence } from './sequence.js';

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
function repacked(beats: Sequence<Beat>, from: Packing, lanes: number): Sequence<Beat> {
  const [before, after] = [beatsOfPacket(from), beatsOfPacket({ ...from, lanes })];
  const laneNumbers = range(lanes);
  return sequence(Math.floor(beats.length / before) * after, function* () {
    for (const packet of groupsOf(beats, before)) {
      const samples = packet.flatMap((beat) => beat.lanes).slice(0, from.samples);
      for (let beat = 0; beat < after; beat++) {
        yield {
          lanes: laneNumbers.map((lane) => samples[beat * lanes + lane] ?? 0n),
          user: packet[0].user ?? 0,
          last: beat === after - 1,
        };
      }
    }
  });
}

/** Between a design's own beats and those of its ports. */
export interface Repacker<Beats> {
  pack(side: keyof Sides<unknown>, beats: Beats): Beats;
  unpack(side: keyof Sides<unknown>, beats: Beats): Beats;
}

/** It holds one packet at a time. `lanes` are those of a folded core's ports. Any other core's beats are its design's. */
export function repacker(design: Design, lanes?: Sides<number>): Repacker<Sequence<Beat>> {
  if (!lanes || design.framing === 'tagged-blocks')
    return { pack: (_, beats) => beats, unpack: (_, beats) => beats };
  const own = ownPacking(design);
  return {
    pack: (side, beats) => repacked(beats, own[side], lanes[side]),
    unpack: (side, beats) => repacked(beats, { ...own[side], lanes: lanes[side] }, own[side].lanes),
  };
}

export interface PortStream extends Repacker<Beat[]> {
  /** The golden model at the ports. */
  reference: Reference;
}

/** `repacker` and the golden model, for beats in memory. */
export function portStream(design: Design, lanes?: Sides<number>): PortStream {
  const [model, lazy] = [referenceOf(design), repacker(design, lanes)];
  const pack: PortStream['pack'] = (side, beats) => [...lazy.pack(side, beats)];
  const unpack: PortStream['unpack'] = (side, beats) => [...lazy.unpack(side, beats)];
  const reference: Reference = (input) => {
    const response = model(unpack('input', input));
    return { ...response, beats: pack('output', response.beats) };
  };
  return { pack, unpack, reference };
}
