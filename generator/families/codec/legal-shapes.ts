import { ALL_SHAPES, type BlockShape } from '../../plan/engine/shape.js';
import type { Standard } from './kernels.js';

/** Which blocks exist. `approximate` adds DST-VII and DCT-VIII of 64 points to VVC's. */
interface BlockSet {
  standard: Standard;
  maxSize: number;
  approximate?: boolean;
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

export function legalShapes({ standard, maxSize, approximate }: BlockSet): BlockShape[] {
  return ALL_SHAPES.filter(({ width, height }) => Math.max(width, height) <= maxSize).filter((shape) =>
    standard === 'hevc' ? isHevcBlock(shape) : isVvcBlock(shape, approximate ? 64 : 32),
  );
}
