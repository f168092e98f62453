import { KERNEL_TYPES, type KernelType } from './factors.js';

/** The size and transform types of a block. A side of 1 is labelled DCT-II. */
export interface BlockShape {
  width: number;
  height: number;
  horizontal: KernelType;
  vertical: KernelType;
}

export const SHAPE_BITS = 10;
export const SIDES = [1, 2, 4, 8, 16, 32, 64];

/** tuser = {vertical[1:0], horizontal[1:0], log2H[2:0], log2W[2:0]} */
export function shapeCode({ width, height, horizontal, vertical }: BlockShape): number {
  const types = KERNEL_TYPES.indexOf(horizontal) + 4 * KERNEL_TYPES.indexOf(vertical);
  return Math.log2(width) + 8 * Math.log2(height) + 64 * types;
}

/** Every shape that `tuser` can name, in order of `shapeCode`. */
export const ALL_SHAPES = KERNEL_TYPES.flatMap((vertical) =>
  KERNEL_TYPES.flatMap((horizontal) =>
    SIDES.flatMap((height) => SIDES.map((width): BlockShape => ({ width, height, horizontal, vertical }))),
  ),
);

export function area({ width, height }: BlockShape): number {
  return width * height;
}

export function shapeName({ width, height, horizontal, vertical }: BlockShape): string {
  return `${width}x${height} ${horizontal}/${vertical}`;
}
