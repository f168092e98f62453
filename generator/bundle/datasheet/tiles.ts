import { largest, type Matrix, range, transpose } from '../../math/matrix.js';
import type { BlockDesign, TaggedBlockDesign } from '../../plan/design.js';
import { KERNEL_TYPES } from '../../plan/engine/factors.js';
import { factorsOf } from '../../plan/engine/transform.js';
import { mapOf } from '../../plan/flow.js';
import { largestSide } from './schedule.js';

/** Shades of each sign. */
const SHADES = 12;
/** Along each side: the most tiles, and the most samples in all of them. */
const [MOST_TILES, MOST_SAMPLES] = [8, 128];
/** An engine shows each kernel at this size, where none is approximated, and at fewer frequencies. */
const [ENGINE_SIDE, ENGINE_TILES] = [8, 4];
// In pixels.
const [MARGIN, GAP] = [40, 10];

const KERNEL_TITLES = { dct2: 'DCT-II', dst7: 'DST-VII', dct8: 'DCT-VIII' };

/** Unit squares in one path a shade, which keeps the page small. */
function shadesOf(weights: Matrix): { colour: string; opacity: string; path: string }[] {
  const paths = new Map<number, string>();
  weights.forEach((row, y) =>
    row.forEach((weight, x) => {
      const shade = Math.round(SHADES * weight);
      if (shade !== 0) paths.set(shade, `${paths.get(shade) ?? ''}M${x} ${y}h1`);
    }),
  );
  return [...paths].map(([shade, path]) => ({
    colour: shade > 0 ? 'plus' : 'minus',
    opacity: (Math.abs(shade) / SHADES).toFixed(2),
    path,
  }));
}

/** The products of a horizontal and a vertical basis, each a function a row. A tile's longer side is `pixels`. */
function tileGrid(title: string, across: Matrix, down: Matrix, most: number, pixels: number): object {
  const [width, height] = [across.length, down.length];
  const [horizontal, vertical] = [across, down].map((basis) => {
    const shown = basis.slice(0, Math.min(most, Math.floor(MOST_SAMPLES / basis.length)));
    const peak = largest(shown.flat().map(Math.abs), Number.MIN_VALUE);
    return shown.map((row) => row.map((weight) => weight / peak));
  });
  const scale = Math.max(2, Math.floor(pixels / Math.max(width, height)));
  const [stepX, stepY] = [width, height].map((side) => Math.max(side * scale + GAP, 18));
  const [spanX, spanY] = [horizontal.length * stepX, vertical.length * stepY];
  const [fullX, fullY] = [spanX, spanY].map((span) => MARGIN + Math.max(span, 160));
  return {
    title,
    width: fullX,
    height: fullY,
    middle: { x: (MARGIN + fullX) / 2, y: (MARGIN + fullY) / 2 },
    samples: { width, height },
    scale,
    columns: range(horizontal.length).map((u) => MARGIN + u * stepX + (width * scale) / 2),
    rows: range(vertical.length).map((v) => MARGIN + v * stepY + (height * scale) / 2),
    tiles: vertical.flatMap((column, v) =>
      horizontal.map((row, u) => ({
        x: MARGIN + u * stepX,
        y: MARGIN + v * stepY,
        shades: shadesOf(column.map((first) => row.map((second) => first * second))),
      })),
    ),
  };
}

/** The basis of a 2-D core, from its own weights. */
export function basisTiles(design: BlockDesign | TaggedBlockDesign, inverse: boolean): object {
  const basisOf = (map: Matrix): Matrix => (inverse ? transpose(map) : map);
  if (design.framing === 'blocks') {
    const [across, down] = [design.rows, design.columns].map((plan) => basisOf(mapOf(plan)));
    const pixels = Math.min(128, 32 + 4 * Math.max(across.length, down.length));
    return {
      block: `${across.length} × ${down.length}`,
      grids: [tileGrid('', across, down, MOST_TILES, pixels)],
    };
  }
  const { arithmetic } = design;
  const side = Math.min(ENGINE_SIDE, largestSide(design));
  const grids = KERNEL_TYPES.flatMap((type) => {
    const rule = arithmetic.rows.find((one) => one.type === type && one.size === side);
    if (!rule) return [];
    const basis = basisOf(factorsOf(arithmetic, rule).core);
    return [tileGrid(KERNEL_TITLES[type], basis, basis, ENGINE_TILES, 48)];
  });
  return { block: `${side} × ${side}`, grids };
}
