import { bitsFor } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { definePart, type Part, type PartName } from '../stream/part.js';
import { lastBeatLookup, lookup, shapeFields } from './lookup.js';
import { beatsFor, type Pass } from './pass.js';

/** Two blocks lose about two clocks at each change of block, so small engines keep four or more. */
function ringWords(blockWords: number): number {
  return Math.max(32, blockWords * (blockWords < 128 ? 4 : 2));
}

/** The size of the transpose buffer after `pass`. Columns that VVC zeroes out are not stored. */
export function transposerSize({ maxSize, mostKept, lanes }: Pass): { words: number; blocks: number } {
  const words = ringWords((maxSize * mostKept) / lanes);
  // Enough shapes for a ring full of 4 × 4 blocks.
  return { words, blocks: Math.min(256, words / (4 * beatsFor(4, lanes))) };
}

/** Takes the vectors of the first pass and gives those of the second. */
export function transposer(name: PartName, first: Pass): Part {
  const { lanes, maxSize, mostKept: kept } = first;
  const { words, blocks } = transposerSize(first);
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
  const [addressBits, queueBits, laneBits] = [words, blocks, lanes].map(Math.log2);
  const [beatBits, vectorBits] = [bitsFor(maxSize / lanes - 1), Math.log2(maxSize)];
  const link = { lanes, width: SAMPLE_BITS, userBits: SHAPE_BITS };
  return definePart(name, {
    template: 'engine/transposer.v',
    fields: {
      ...shapeFields(first),
      lastBeat: lastBeatLookup('last_beat', 3, sides, lanes),
      strideLog: logOf('stride_log', (side) => beatsFor(dropsBeats ? Math.min(side, kept) : side, lanes)),
      storedLog: logOf('stored_log', (side) => (dropsVectors ? Math.min(side, kept) : side)),
      addressBits,
      queueBits,
      laneBits,
      beatBits,
      vectorBits,
      dropsBeats,
      dropsVectors,
      dropped: dropsBeats ? 'write_beat[BEAT-1]' : dropsVectors && 'write_vector[VECTOR-1]',
      banked: lanes > 1,
      turns: range(laneBits).map((bit) => ({
        bit,
        bits: 2 ** bit * SAMPLE_BITS,
        rest: (lanes - 2 ** bit) * SAMPLE_BITS,
      })),
    },
    input: link,
    output: link,
    latency: (maxSize * maxSize) / lanes + 2,
    cost: {
      registerBits: 2 * (addressBits + queueBits + beatBits + vectorBits + SHAPE_BITS) + laneBits + 6,
    },
  });
}
