import { generateAlone } from '../generate-alone.js';
import { inTurn, markdownTable } from '../markdown.js';

const REQUESTS = [
  'dst7 --size 32 --theta 5',
  'dst7 --size 32 --standard vvc',
  'mts --size 32',
  'dst7 --size 64 --theta 5',
  'dct2 --size 64 --standard vvc',
  ...[0, 1, 2].map((effort) => `dct2 --size 32 --standard vvc --effort ${effort}`),
];

export async function run(): Promise<string> {
  const rows = await inTurn(REQUESTS, async (request) => {
    const runs = await inTurn([1, 2, 3], () => generateAlone(request.split(' ')));
    const { manifest, seconds, megabytes } = runs.sort((a, b) => a.seconds - b.seconds)[1];
    return [`\`${request}\``, manifest.cost.adders, seconds, megabytes];
  });
  return markdownTable(['`dctgen generate`', 'Adders', 'Seconds, median of 3', 'Peak MB'], rows);
}
