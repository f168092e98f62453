// Runs the long search for the default 16-channel bank, and saves the result as source.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { PRESET_SEARCH, searchBank } from '../generator/families/lapped/search/cosine-search.js';

const path = new URL('../generator/families/lapped/search/preset.ts', import.meta.url);
const source = `// Written by \`npx tsx scripts/cmfb-preset.ts\`. Do not edit.
import type { Ladder } from '../../../quantise/lifting/ladder.js';

/** The default cosine-modulated bank of 16 channels and 64 taps. */
export const PRESET: Ladder = ${JSON.stringify(searchBank(PRESET_SEARCH, console.error))};
`;
writeFileSync(path, await format(source, { ...(await resolveConfig(path)), parser: 'typescript' }));
