import { range } from '../../math/matrix.js';

// A word times a slice of a weight, as partial products and a tree of adders with a register after each.

/** Bits [low, low + bits) of a number. Only the highest piece has its sign. */
export interface Piece {
  low: number;
  bits: number;
  signed: boolean;
}

export interface Multiplier {
  wordBits: number;
  sliceBits: number;
  /** Each hard multiplier takes a piece of the word and one of the slice. Without any, a row takes a base-4 digit. */
  tiles?: [word: Piece, slice: Piece][];
}

function piecesOf(bits: number, port: number): Piece[] {
  const lower = range(Math.max(0, Math.ceil((bits - port) / (port - 1))));
  const low = lower.length * (port - 1);
  return [
    ...lower.map((index) => ({ low: index * (port - 1), bits: port - 1, signed: false })),
    { low, bits: bits - low, signed: true },
  ];
}

/** The fewest hard multipliers with signed ports of these widths. */
export function hardMultiplier(wordBits: number, sliceBits: number, ports: [number, number]): Multiplier {
  const [one, other] = [ports, ports.toReversed()].map(([forWord, forSlice]) =>
    piecesOf(wordBits, forWord).flatMap((word) =>
      piecesOf(sliceBits, forSlice).map((slice): [Piece, Piece] => [word, slice]),
    ),
  );
  const tiles = other.length < one.length ? other : one;
  return { wordBits, sliceBits, tiles: tiles.sort(([a, b], [c, d]) => a.low + b.low - c.low - d.low) };
}

export const partialCount = ({ sliceBits, tiles }: Multiplier): number => tiles?.length ?? sliceBits / 2;
export const treeLevels = (multiplier: Multiplier): number => Math.ceil(Math.log2(partialCount(multiplier)));

/** Minus the least slice. A row's digits are −1, 0, 1 and 2, so that one LUT picks a bit of its multiple. */
export const sliceExcess = ({ sliceBits, tiles }: Multiplier): number =>
  tiles ? 2 ** (sliceBits - 1) : (2 ** sliceBits - 1) / 3;

/** The bits that stand for a slice: two's complement, or each digit plus one. */
export const sliceCode = (slice: number, multiplier: Multiplier): number =>
  multiplier.tiles ? slice + (slice < 0 ? 2 ** multiplier.sliceBits : 0) : slice + sliceExcess(multiplier);

/** The lowest row leaves the carry of its negation to the accumulator, which then has none to spare. */
export const needsCarry = (slice: number, multiplier: Multiplier): boolean =>
  !multiplier.tiles && sliceCode(slice, multiplier) % 4 === 0;

/** weight = Σ slices[i] · 2^(i · sliceBits), with no zero at the top. */
export function slicesOf(weight: bigint, multiplier: Multiplier): number[] {
  const { sliceBits } = multiplier;
  const excess = BigInt(sliceExcess(multiplier));
  const slices: number[] = [];
  for (let rest = weight; rest !== 0n;) {
    const slice = BigInt.asUintN(sliceBits, rest + excess) - excess;
    slices.push(Number(slice));
    rest = (rest - slice) >> BigInt(sliceBits);
  }
  return slices;
}

/** The slices that hold any word. */
export function wordSlices(multiplier: Multiplier): number {
  const half = 1n << BigInt(multiplier.wordBits - 1);
  return Math.max(...[-half, half - 1n].map((word) => slicesOf(word, multiplier).length));
}

/** A register of the tree. It holds its share of the product over 2^low, less any `carry`. */
export interface Node {
  name: string;
  low: number;
  bits: number;
  /** The most that it can be in magnitude. */
  reach: number;
  /** The one or two registers of the level before; none for a partial product. */
  parts: Node[];
}

/** The registers of each level, from the partial products to the product. */
export function productTree(multiplier: Multiplier): Node[][] {
  const { wordBits, tiles } = multiplier;
  const portBits = ({ bits, signed }: Piece): number => bits + Number(!signed);
  const partials = range(partialCount(multiplier)).map((index): Node => {
    const [word, slice] = tiles?.[index] ?? [];
    const bits = word && slice ? portBits(word) + portBits(slice) : wordBits + 1;
    const low = word && slice ? word.low + slice.low : 2 * index;
    return { name: `partial${index}`, low, bits, reach: 2 ** (bits - 1), parts: [] };
  });
  const levels = [partials];
  for (let below = partials; below.length > 1; below = levels[levels.length - 1]) {
    const nodes = range(Math.ceil(below.length / 2)).map((index): Node => {
      const parts = below.slice(2 * index, 2 * index + 2);
      const { low } = parts[0];
      const reach = parts.reduce((total, part) => total + part.reach * 2 ** (part.low - low), 0);
      return {
        name: `level${levels.length}_${index}`,
        low,
        bits: Math.ceil(Math.log2(reach)) + 1,
        reach,
        parts,
      };
    });
    levels.push(nodes);
  }
  return levels;
}
