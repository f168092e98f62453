import { signedInterval } from '../generator/math/integers.js';
import { multiply, range, tabulate } from '../generator/math/matrix.js';
import type { Random } from '../generator/math/random.js';
import type { Beat } from '../generator/plan/beat.js';
import { area, type BlockShape, SHAPE_BITS, shapeCode } from '../generator/plan/engine/shape.js';
import { type Engine, packBlock } from '../generator/plan/engine/stream.js';
import {
  productsOf,
  ruleOf,
  SAMPLE_BITS,
  type ScanOrder,
  scanOrders,
} from '../generator/plan/engine/transform.js';

/** More blocks than any transpose buffer queues. */
const CROWD = 300;

/** Blocks as beats, for one engine. */
class BlockSource {
  /** The bits of an input that the standard allows. */
  readonly bits: number;

  constructor(
    private readonly engine: Engine,
    private readonly random: Random,
  ) {
    this.bits = engine.arithmetic.inputWidth;
  }

  /** What the engine must ignore is junk: tuser after the first beat, and lanes after the last sample. */
  private beats(shape: BlockShape, samples: number[]): Beat[] {
    const { lanes, arithmetic } = this.engine;
    return packBlock(shape, samples, lanes, scanOrders(arithmetic.inverse).input).map((beat, index) => ({
      ...beat,
      lanes: beat.lanes.map((value, lane) => (lane < area(shape) ? value : this.random.signed(SAMPLE_BITS))),
      user: index === 0 ? beat.user : this.random.integer(0, 2 ** SHAPE_BITS - 1),
    }));
  }

  noise(shape: BlockShape, bits: number): Beat[] {
    return this.beats(
      shape,
      range(area(shape)).map(() => Number(this.random.signed(bits))),
    );
  }

  /** Noise that is loud, but too quiet for the inverse to hide a fault by saturating. */
  typical(shape: BlockShape): Beat[] {
    return this.noise(shape, this.engine.arithmetic.inverse ? 13 : this.bits);
  }

  /** The full-scale block that takes the output at (row, column) as far as it goes in one direction. */
  extreme(shape: BlockShape, row: number, column: number, direction: 1 | -1): Beat[] {
    const weights = (along: ScanOrder, output: number): number[] => {
      const { arithmetic } = this.engine;
      const rule = ruleOf(arithmetic, shape, along);
      const [last, ...earlier] = productsOf(arithmetic, rule)
        .map(({ matrix }) => matrix)
        .reverse();
      return multiply([last[arithmetic.inverse ? output : output % rule.kept]], ...earlier)[0];
    };
    const [down, across] = [weights('columns', row), weights('rows', column)];
    const { low, high } = signedInterval(this.bits);
    const level = (y: number, x: number): number => Number(direction * down[y] * across[x] < 0 ? low : high);
    return this.beats(shape, tabulate(shape.height, shape.width, level).flat());
  }
}

/** For each kernel in each direction, the smallest block with two passes that has it. */
export function coveringShapes(shapes: BlockShape[]): BlockShape[] {
  const largestFirst = shapes
    .filter(({ width, height }) => width > 1 && height > 1)
    .sort((a, b) => area(b) - area(a));
  const smallestWith = new Map(
    largestFirst.flatMap((shape): [string, BlockShape][] => [
      [`rows ${shape.horizontal} ${shape.width}`, shape],
      [`columns ${shape.vertical} ${shape.height}`, shape],
    ]),
  );
  return [...new Set(smallestWith.values())];
}

const endedAt = (beats: Beat[], length: number): Beat[] =>
  range(length).map((index) => ({ ...beats[index % beats.length], last: index === length - 1 }));

/** Early and late tlast and illegal shapes, alone and back to back, among good blocks. */
function framingFaults({ shapes, lanes }: Engine, source: BlockSource, random: Random): Beat[] {
  const legal = new Set(shapes.map(shapeCode));
  const illegal = range(2 ** SHAPE_BITS).filter((code) => !legal.has(code));
  const nearlyLegal = illegal.filter((code) => range(SHAPE_BITS).some((bit) => legal.has(code ^ (1 << bit))));
  const small = shapes.filter((shape) => area(shape) <= Math.max(64, 8 * lanes));
  const faults: ((beats: Beat[]) => Beat[])[] = [
    (beats) => beats,
    (beats) => beats,
    (beats) => endedAt(beats, 1),
    (beats) => endedAt(beats, Math.max(1, beats.length - 1)),
    (beats) => endedAt(beats, beats.length + 1),
    (beats) => endedAt(beats, 2 * beats.length + 2),
    ([first]) => [{ ...first, user: random.pick(illegal), last: true }],
    ([first, ...rest]) => [{ ...first, user: random.pick(nearlyLegal) }, ...rest],
  ];
  const packets = random.shuffled(range(4).flatMap(() => faults));
  return [...packets, faults[0]].flatMap((fault) => fault(source.typical(random.pick(small))));
}

/** The testbench's runs: a lone block, every shape, full-scale blocks, framing faults, and a full buffer. */
export function engineStimulus(engine: Engine, random: Random): Beat[][] {
  const { shapes } = engine;
  const source = new BlockSource(engine, random);
  const largest = shapes.reduce((best, shape) => (area(shape) > area(best) ? shape : best));
  const smallest = shapes.reduce((best, shape) => (area(shape) < area(best) ? shape : best));
  // Small blocks pile up behind a large one.
  const crowd = range(Math.min(CROWD, area(largest) / 2)).map(() => smallest);
  const extremes = coveringShapes(shapes).flatMap((shape) => {
    const { width, height } = shape;
    return [
      ...source.extreme(shape, 0, 0, -1),
      ...source.extreme(shape, height / 2, width / 2, 1),
      ...source.extreme(
        shape,
        random.integer(0, height - 1),
        random.integer(0, width - 1),
        random.pick([1, -1]),
      ),
      ...source.noise(shape, SAMPLE_BITS),
    ];
  });
  return [
    source.typical(largest),
    random.shuffled(shapes).flatMap((shape) => source.typical(shape)),
    extremes,
    framingFaults(engine, source, random),
    [largest, ...crowd].flatMap((shape) => source.typical(shape)),
  ];
}
