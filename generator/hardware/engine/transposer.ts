import { bitsFor } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { type Fabric, FOLDING_FABRICS, memoryArea } from '../fabric.js';
import type { Workshop } from '../parallel/kernel.js';
import { definePart, type Part, type PartName } from '../stream/part.js';
import { abreastLookup, goesAbreast } from './abreast.js';
import { lastBeatLookup, lookup, shapeFields } from './lookup.js';
import { beatsFor, type Pass } from './pass.js';

/** A longer queue gains about 0.1% on real streams. */
const MOST_QUEUED = 64;
const FEWEST_WORDS = 32;

/**
 * With room for three of the largest blocks, the passes seldom wait for each other when sizes change.
 * It is four if that takes no more RAM, and two if only that lets the engine fit a device.
 */
function ringWords({ maxSize, mostKept, lanes }: Pass, fabric: Fabric): number {
  const [two, three, four] = [2, 3, 4].map((blocks) => (blocks * maxSize * mostKept) / lanes);
  const { engineRoom } = fabric;
  const fits = (words: number): boolean =>
    !!engineRoom && lanes <= engineRoom.lanes && words * lanes <= engineRoom.ringSamples;
  if (fits(two) && !fits(three)) return two;
  const area = (words: number): number => memoryArea(fabric, SAMPLE_BITS, words);
  return Math.max(FEWEST_WORDS, area(four) <= area(three) ? four : three);
}

/** Takes the vectors of the first pass and gives those of the second. Zeroed-out columns are not stored. */
export function transposer(
  name: PartName,
  [first, second]: Pass[],
  { target, dsp }: Pick<Workshop, 'target' | 'dsp'>,
): Part {
  const { lanes, maxSize, mostKept: kept } = first;
  const words = ringWords(first, FOLDING_FABRICS[target]);
  const addressBits = bitsFor(words - 1);
  // At most enough shapes for a ring full of 4 × 4 blocks.
  const blocks = Math.min(MOST_QUEUED, 2 ** addressBits / (4 * beatsFor(4, lanes)));
  const sides = range(Math.log2(maxSize) + 1).map((log) => 2 ** log);
  const dropsBeats = kept < maxSize && first.along === 'rows';
  const dropsVectors = kept < maxSize && first.along === 'columns';
  const logOf = (lookupName: string, count: (side: number) => number): string =>
    lookup(
      lookupName,
      3,
      sides.map((side) => [Math.log2(side), Math.log2(count(side))]),
      3,
    );
  const [queueBits, laneBits] = [blocks, lanes].map(Math.log2);
  const [beatBits, vectorBits] = [bitsFor(maxSize / lanes - 1), Math.log2(maxSize)];
  const link = { lanes, width: SAMPLE_BITS, userBits: SHAPE_BITS };
  return definePart(name, {
    template: 'engine/transposer.v',
    fields: {
      ...shapeFields(first),
      lastBeat: lastBeatLookup('last_beat', 3, sides, lanes),
      strideLog: logOf('stride_log', (side) => beatsFor(dropsBeats ? Math.min(side, kept) : side, lanes)),
      storedLog: logOf('stored_log', (side) => (dropsVectors ? Math.min(side, kept) : side)),
      otherType: shapeFields(second).type,
      abreast: [first, second].some(goesAbreast) && {
        written: abreastLookup('written_abreast', first).declarations,
        read: abreastLookup('read_abreast', second).declarations,
      },
      words,
      wraps: words < 2 ** addressBits,
      cleared: dsp ?? false,
      endsOnLastWord: lanes === 1 && kept === maxSize,
      addressBits,
      queueBits,
      laneBits,
      beatBits,
      vectorBits,
      dropsBeats,
      dropsVectors,
      dropped: dropsBeats ? 'write_beat[BEAT-1]' : dropsVectors && 'write_vector[VECTOR-1]',
      banked: lanes > 1,
      laneIndex: range(laneBits),
    },
    input: link,
    output: link,
    latency: (maxSize * maxSize) / lanes + 2,
    cost: {
      registerBits: 2 * (addressBits + queueBits + beatBits + vectorBits + SHAPE_BITS) + laneBits + 8,
      memoryBits: words * lanes * SAMPLE_BITS + blocks * SHAPE_BITS,
      // A bank for each lane, and the queue of shapes.
      memories: lanes + 1,
    },
  });
}
