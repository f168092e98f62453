import { bitsFor, isPowerOfTwo } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { definePart, type Part, type PartName } from '../stream/part.js';

export interface Transposition {
  /** The beats of a block, and the lanes of a beat. Lanes past the last are zero. */
  input: { beats: number; lanes: number };
  output: { beats: number; lanes: number };
  /** Neighbouring lanes that move together, as one word. */
  wordLanes: number;
  width: number;
}

/** {tlast, tuser} */
export const USER_BITS = 2;

/** Word j of input beat i leaves as word i of output beat j. It counts beats, and `s_ready` is a register. */
export function blockTransposer(name: PartName, { input, output, wordLanes, width }: Transposition): Part {
  const bankCount = Math.max(input.beats, output.beats);
  const wordBits = wordLanes * width;
  const allBits = bankCount * wordBits;
  const countBits = bitsFor(bankCount - 1);
  // A bank holds one word for each beat of the side that has fewer.
  const addressBits = bitsFor(Math.min(input.beats, output.beats) - 1);
  const turns = (beats: number): object[] =>
    range(bitsFor(beats - 1)).map((bit) => ({
      bit,
      moved: wordBits << bit,
      rest: allBits - (wordBits << bit),
    }));
  return definePart(name, {
    template: 'separable/transposer.v',
    fields: {
      beatsIn: input.beats,
      beatsOut: output.beats,
      lastIn: input.beats - 1,
      lastOut: output.beats - 1,
      wordLanes: wordLanes === 1 ? 'one sample' : `${wordLanes} samples`,
      wordBits,
      allBits,
      padding: allBits - input.lanes * width,
      bankCount,
      banks: range(bankCount).map((index) => ({ index, low: index * wordBits })),
      wraps: !isPowerOfTwo(bankCount),
      countBits,
      addressBits,
      lastAddress: (2 << addressBits) - 1,
      shortAddress: addressBits < countBits,
      addressedByOutput: output.beats < input.beats,
      writeTurns: turns(input.beats),
      readTurns: turns(output.beats),
    },
    input: { lanes: input.lanes, width, userBits: USER_BITS },
    output: { lanes: output.lanes, width, userBits: USER_BITS },
    latency: input.beats + 2,
    cost: {
      registerBits: allBits + output.lanes * width + 3 * countBits + 13,
      memoryBits: allBits * (2 << addressBits),
      memories: bankCount,
    },
  });
}
