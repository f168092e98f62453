// Writes the band matrices that ship with dctgen: the default search at each size and θ that has a core.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BAND_SIZES, MAX_THETA } from '../generator/families/codec/band/matrix.js';
import { packBand } from '../generator/families/codec/band/packing.js';
import { defaultSearch, effectiveTheta, searchBand } from '../generator/families/codec/band/search.js';
import { PACKAGE_ROOT } from '../generator/package-root.js';

const lines = [
  '// Written by `npm run presets`. Do not edit.',
  '',
  '/** By size, then θ − 1, in the form of `packBand`. */',
  'export const PRESETS: Record<number, string[] | undefined> = {',
];
for (const size of BAND_SIZES) {
  lines.push(`  ${size}: [`);
  for (let theta = 1; theta <= effectiveTheta(size, MAX_THETA); theta++) {
    console.error(`N = ${size}, θ = ${theta}`);
    lines.push(`    '${packBand(searchBand(defaultSearch(size, theta)), theta)}',`);
  }
  lines.push('  ],');
}
lines.push('};', '');
writeFileSync(join(PACKAGE_ROOT, 'generator/families/codec/band/presets.ts'), lines.join('\n'));
