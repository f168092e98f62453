import { generateAlone } from '../generate-alone.js';
import { inTurn, markdownTable } from '../markdown.js';

const SIZES = [64, 128, 256, 512, 1024];

export async function run(): Promise<string> {
  const results = await inTurn(SIZES, (size) => generateAlone(['dct4', '--size', String(size)]));
  return markdownTable(
    ['DCT-IV', 'Adders', 'CPU seconds', 'Times the size before', 'Peak MB'],
    results.map(({ manifest, cpuSeconds, megabytes }, index) => [
      SIZES[index],
      manifest.cost.adders,
      cpuSeconds,
      index > 0 ? cpuSeconds / results[index - 1].cpuSeconds : undefined,
      megabytes,
    ]),
  );
}
