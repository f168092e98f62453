import { bitsFor } from '../../math/integers.js';
import { largest, range } from '../../math/matrix.js';
import { type BlockShape, SHAPE_BITS, shapeCode } from '../../plan/engine/shape.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { definePart, type Link, type Part, type PartName } from '../stream/part.js';
import { abreastOf, firstLane, goesAbreast } from './abreast.js';
import { byKernel, lastBeatLookup, lookup, shapeFields } from './lookup.js';
import { beatsFor, type Pass } from './pass.js';

// At the ports a block is packed densely. Inside, each row or column, or each group of them that
// goes abreast, starts on a fresh beat.

/** The link at the engine's ports, where the user bits are {tlast, tuser}. */
export const portLink = (lanes: number): Link => ({ lanes, width: SAMPLE_BITS, userBits: SHAPE_BITS + 1 });

function blockCounter(shapes: BlockShape[], lanes: number): { lastBeat: string; beatBits: number } {
  const areas = shapes.map(({ width, height }) => width * height);
  return {
    lastBeat: lastBeatLookup('last_beat', 4, areas, lanes),
    beatBits: bitsFor(beatsFor(largest(areas), lanes) - 1),
  };
}

/** Gives every legal block exactly its number of beats, whatever tlast does, and drops illegal blocks. */
export function framer(name: PartName, shapes: BlockShape[], lanes: number): Part {
  const counter = blockCounter(shapes, lanes);
  const legal = new Set(shapes.map(shapeCode));
  return definePart(name, {
    template: 'engine/framer.v',
    fields: {
      ...counter,
      shapeBits: SHAPE_BITS,
      hasOneBeatBlocks: shapes.some(({ width, height }) => width * height <= lanes),
      isLegal: lookup(
        'is_legal',
        SHAPE_BITS,
        range(2 ** SHAPE_BITS).map((code) => [code, Number(legal.has(code))]),
      ),
    },
    input: portLink(lanes),
    output: { ...portLink(lanes), userBits: SHAPE_BITS },
    latency: 1,
    reportsErrors: true,
    cost: { registerBits: lanes * SAMPLE_BITS + SHAPE_BITS + counter.beatBits + 5 },
  });
}

/** Whether some vectors of the pass share a beat at the ports. */
export function sharesBeats(pass: Pass, portLanes: number): boolean {
  return pass.kernels.some(({ size }) => size < portLanes);
}

/** For each kernel, the samples of the vectors that go through the pass together. */
const groupSizes = (pass: Pass): number[] =>
  abreastOf(pass).map((count, index) => count * pass.kernels[index].size);

/** The halvings of a beat that lead down to the pass's shortest group, smallest first. */
function halvings(pass: Pass, portLanes: number, width: number): { bit: number; bits: number }[] {
  return range(Math.log2(portLanes))
    .filter((bit) => groupSizes(pass).some((size) => size <= 2 ** bit))
    .map((bit) => ({ bit, bits: 2 ** bit * width }));
}

/** For each size, the vectors of a group whose bits start elsewhere in the pass than when they are packed. */
function displacements(pass: Pass, width: number): object[] {
  const counts = abreastOf(pass);
  return [...new Set(pass.kernels.map(({ size }) => size))].flatMap((size) => {
    const moves = range(largest(counts.filter((_, index) => pass.kernels[index].size === size)))
      .map((vector) => ({ packed: vector * size * width, spread: firstLane(vector, pass) * width }))
      .filter(({ packed, spread }) => packed !== spread);
    return moves.length > 0 ? [{ log: Math.log2(size), bits: size * width, moves }] : [];
  });
}

/** What the unpacker and the packer both know of a pass's groups. */
function groupFields(pass: Pass, width: number): object {
  const fields = shapeFields(pass);
  const groupLog = goesAbreast(pass)
    ? byKernel('group_log', pass, groupSizes(pass).map(Math.log2), 3)
    : { declarations: '', expression: `s_user${fields.size}` };
  return { ...fields, groupLog, displacements: displacements(pass, width) };
}

/** Gives each group that is shorter than a beat a beat of its own. */
export function unpacker(name: PartName, pass: Pass, input: Link): Part {
  const offsetBits = Math.log2(input.lanes);
  return definePart(name, {
    template: 'engine/unpacker.v',
    fields: {
      ...groupFields(pass, input.width),
      offsetBits,
      halvings: halvings(pass, input.lanes, input.width).reverse(),
      narrows: pass.lanes < input.lanes,
    },
    input,
    output: { ...input, lanes: pass.lanes },
    latency: 0,
    cost: { registerBits: offsetBits },
  });
}

/** Packs a pass's vectors densely and marks each block's last beat. */
export function packer(name: PartName, pass: Pass, shapes: BlockShape[], portLanes: number): Part {
  const counter = blockCounter(shapes, portLanes);
  const offsetBits = Math.log2(portLanes);
  const shares = sharesBeats(pass, portLanes);
  return definePart(name, {
    template: 'engine/packer.v',
    fields: {
      ...groupFields(pass, SAMPLE_BITS),
      ...counter,
      shares,
      offsetBits,
      doublings: halvings(pass, portLanes, SAMPLE_BITS),
      spareBits: (portLanes - pass.lanes) * SAMPLE_BITS,
    },
    input: { lanes: pass.lanes, width: SAMPLE_BITS, userBits: SHAPE_BITS },
    output: portLink(portLanes),
    latency: Math.min(portLanes / pass.lanes, pass.maxSize),
    cost: {
      registerBits: portLanes * SAMPLE_BITS + SHAPE_BITS + counter.beatBits + (shares ? offsetBits : 0) + 2,
    },
  });
}
