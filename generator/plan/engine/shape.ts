import { KERNEL_TYPES, type KernelType, type Standard } from '../../families/codec/kernels.js';

/** The size and transform types of a block. A side of 1 is labelled DCT-II. */
export interface BlockShape {
  width: number;
  height: number;
  horizontal: KernelType;
  vertical: KernelType;
}

/** Which blocks exist. `approximate` adds DST-VII and DCT-VIII of 64 points to VVC's. */
export interface BlockSet {
  standard: Standard;
  maxSize: number;
  approximate?: boolean;
}

export const SHAPE_BITS = 10;
const SIDES = [1, 2, 4, 8, 16, 32, 64];

/** tuser = {vertical[1:0], horizontal[1:0], log2H[2:0], log2W[2:0]} */
export function shapeCode({ width, height, horizontal, vertical }: BlockShape): number {
  const types = KERNEL_TYPES.indexOf(horizontal) + 4 * KERNEL_TYPES.indexOf(vertical);
  return Math.log2(width) + 8 * Math.log2(height) + 64 * types;
}

export function area({ width, height }: BlockShape): number {
  return width * height;
}

export function shapeName({ width, height, horizontal, vertical }: BlockShape): string {
  return `${width}x${height} ${horizontal}/${vertical}`;
}

function isHevcBlock({ width, height, horizontal, vertical }: BlockShape): boolean {
  if (width !== height || horizontal !== vertical) return false;
  return horizontal === 'dct2' ? width >= 4 && width <= 32 : horizontal === 'dst7' && width === 4;
}

function isVvcBlock({ width, height, horizontal, vertical }: BlockShape, largestSine: number): boolean {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  if (horizontal === 'dct2' && vertical === 'dct2') return short >= 2 || long >= 16;
  if (horizontal !== 'dct2' && vertical !== 'dct2') return short >= 4 && long <= largestSine;
  // Implicit selection: DST-VII on a side of 4 to 16, and DCT-II on a side outside that range.
  const [sine, cosine] = horizontal === 'dct2' ? [height, width] : [width, height];
  const implicit = (side: number): boolean => side >= 4 && side <= 16;
  return (
    [horizontal, vertical].includes('dst7') && implicit(sine) && !implicit(cosine) && sine * cosine >= 16
  );
}

/** Every legal block, in order of `shapeCode`. */
export function legalShapes({ standard, maxSize, approximate }: BlockSet): BlockShape[] {
  const sides = SIDES.filter((side) => side <= maxSize);
  return KERNEL_TYPES.flatMap((vertical) =>
    KERNEL_TYPES.flatMap((horizontal) =>
      sides.flatMap((height) => sides.map((width) => ({ width, height, horizontal, vertical }))),
    ),
  ).filter((shape) => (standard === 'hevc' ? isHevcBlock(shape) : isVvcBlock(shape, approximate ? 64 : 32)));
}
