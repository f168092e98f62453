import { alternatingSign, type Matrix, range } from '../../../math/matrix.js';

/**
 * The lossless lattices of a symmetric prototype of 2·K·N taps: a row of K angles for each pair of lanes
 * (i, N − 1 − i). A lattice rotates its pair, delays the second lane by two beats, rotates again, and so on.
 * Any angles give a bank that reconstructs (Koilpillai and Vaidyanathan, 1992).
 */
export type Lattice = Matrix;

/** Where a cosine-modulated bank adds tap `tap` of its window: an input of the DCT-IV, and with what sign. */
export function foldedTap(tap: number, size: number, overlap: number): { lane: number; sign: number } {
  // The DCT-IV's cosines are even about −½ and odd about N − ½.
  const position = tap + size / 2 + 3 * (overlap - 1) * size;
  const [period, offset] = [Math.floor(position / (2 * size)), position % (2 * size)];
  return offset < size
    ? { lane: offset, sign: alternatingSign(period) }
    : { lane: 2 * size - 1 - offset, sign: -alternatingSign(period) };
}

/** The taps that the first lane of a lattice gives to lanes i and N − 1 − i, 0, 2, 4… beats ago. */
export function latticeTaps(pair: number, size: number, overlap: number): [number, number][] {
  return range(overlap).map((age) => {
    const beat = (2 * overlap - 1 - 2 * age) * size;
    return [beat + pair, beat + size - 1 - pair];
  });
}

/** The first lane's weights after a rotation of both lanes. */
function rotated(weights: Matrix, angle: number): Matrix {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  // The second lane is the first one mirrored: (p, q) becomes (−q, p), in reverse order of age.
  return weights.map(([p, q], age) => {
    const [mirrorP, mirrorQ] = weights[weights.length - 1 - age];
    return [cos * p + sin * mirrorQ, cos * q - sin * mirrorP];
  });
}

/** The weights of a lattice's first lane, in the order of `latticeTaps`. */
function latticeWeights([first, ...later]: readonly number[]): Matrix {
  const start = [[Math.cos(first), -Math.sin(first)]];
  return later.reduce((weights, angle) => rotated([...weights, [0, 0]], angle), start);
}

/** The prototype, whose squares sum to N. */
export function latticePrototype(lattice: Lattice): number[] {
  const [size, overlap] = [2 * lattice.length, lattice[0].length];
  const prototype = new Array<number>(2 * overlap * size);
  lattice.forEach((angles, pair) => {
    const weights = latticeWeights(angles).flat();
    latticeTaps(pair, size, overlap)
      .flat()
      .forEach((tap, index) => {
        prototype[tap] = prototype[prototype.length - 1 - tap] =
          foldedTap(tap, size, overlap).sign * weights[index];
      });
  });
  return prototype;
}

/** The lattices of a prototype that reconstructs, found by undoing one rotation at a time. */
export function prototypeLattice(prototype: readonly number[], size: number): Lattice {
  const overlap = prototype.length / (2 * size);
  return range(size / 2).map((pair) => {
    let weights = latticeTaps(pair, size, overlap).map((taps) =>
      taps.map((tap) => foldedTap(tap, size, overlap).sign * prototype[tap]),
    );
    const angles: number[] = [];
    while (weights.length > 1) {
      // The angle that best clears the oldest weights: cos·(p, q) + sin·(−q₀, p₀) = 0.
      const [[p0, q0], [p, q]] = [weights[0], weights[weights.length - 1]];
      const angle = Math.atan2(2 * (p * q0 - q * p0), p0 * p0 + q0 * q0 - p * p - q * q) / 2;
      weights = rotated(weights, -angle).slice(0, -1);
      angles.unshift(angle);
    }
    return [Math.atan2(-weights[0][1], weights[0][0]), ...angles];
  });
}
