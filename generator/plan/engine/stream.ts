import { range } from '../../math/matrix.js';
import type { Beat, Reference } from '../beat.js';
import { type BlockShape, shapeCode } from './shape.js';
import { type BlockArithmetic, blockTransform, type ScanOrder, scanOrders } from './transform.js';

/** A 2-D engine: the blocks that it takes, their arithmetic, and the samples of a beat. */
export interface Engine {
  shapes: BlockShape[];
  arithmetic: BlockArithmetic;
  lanes: number;
}

export function beatsPerBlock({ width, height }: BlockShape, lanes: number): number {
  return Math.ceil((width * height) / lanes);
}

/** A block's samples, given row by row, as the beats that carry them. */
export function packBlock(
  shape: BlockShape,
  samples: readonly number[],
  lanes: number,
  order: ScanOrder,
): Beat[] {
  const { width, height } = shape;
  const scanned =
    order === 'rows'
      ? samples
      : samples.map((_, at) => samples[(at % height) * width + Math.floor(at / height)]);
  return range(beatsPerBlock(shape, lanes)).map((beat, _, all) => ({
    lanes: range(lanes).map((lane) => BigInt(scanned[beat * lanes + lane] ?? 0)),
    user: shapeCode(shape),
    last: beat === all.length - 1,
  }));
}

/** The samples of a block's beats, row by row. Missing samples count as zero. */
export function unpackBlock({ width, height }: BlockShape, beats: Beat[], order: ScanOrder): number[] {
  const scanned = beats.flatMap((beat) => beat.lanes);
  return range(width * height).map((at) =>
    Number(scanned[order === 'rows' ? at : (at % width) * height + Math.floor(at / width)] ?? 0n),
  );
}

/** Cuts a stream after each `last`. Beats after the final one are left out. */
function packetsOf(beats: Beat[]): Beat[][] {
  const ends = beats.flatMap((beat, index) => (beat.last ? [index + 1] : []));
  return ends.map((end, packet) => beats.slice(ends[packet - 1] ?? 0, end));
}

/** The golden model of the 2-D engine at its ports, framing faults included, for whole packets. */
export function engineReference(engine: Engine): Reference {
  const { arithmetic, lanes } = engine;
  const transform = blockTransform(arithmetic);
  const shapes = new Map(engine.shapes.map((shape) => [shapeCode(shape), shape]));
  const orders = scanOrders(arithmetic.inverse);
  return (input) => {
    let errors = 0;
    const beats = packetsOf(input).flatMap((packet) => {
      const shape = shapes.get(packet[0].user ?? 0);
      if (!shape || packet.length !== beatsPerBlock(shape, lanes)) errors++;
      if (!shape) return [];
      return packBlock(
        shape,
        transform(shape, unpackBlock(shape, packet, orders.input)),
        lanes,
        orders.output,
      );
    });
    return { beats, errors };
  };
}
