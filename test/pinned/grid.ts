import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

// The grid holds hundreds of saved specs, each with a digest of its outputs. The inputs come from this file alone,
// so that no change to the product can move them.

export const GRID_FOLDER = join(import.meta.dirname, 'grid');

/** Each line of a grid file is { spec, top, ports, digest }. */
export function gridCases() {
  return readdirSync(GRID_FOLDER).flatMap((file) =>
    gunzipSync(readFileSync(join(GRID_FOLDER, file)))
      .toString()
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Signed noise of up to 32 bits, by Marsaglia's xorshift. */
function noiseSource() {
  let state = 2463534242;
  return (bits) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return BigInt(state >> (32 - bits));
  };
}

/** Loud noise, quiet noise that meets ties, and full-scale patterns that saturate. */
function patterns(noise, width) {
  const [low, high] = [-(2n ** BigInt(width - 1)), 2n ** BigInt(width - 1) - 1n];
  return [
    () => noise(width),
    () => noise(Math.max(2, width - 3)),
    () => noise(Math.min(width, 8)),
    () => noise(2),
    () => (noise(2) < 0n ? low : high),
    () => low,
    () => high,
  ];
}

function vectors({ transform, size, inputWidth }) {
  const kinds = patterns(noiseSource(), inputWidth);
  return times(Math.max(84, 4200 / size), (beat) => ({
    lanes: times(size, kinds[beat % kinds.length]),
    user: transform === 'mts' ? beat % 3 : 0,
  }));
}

/** Every size and pair of types, legal or not, so that the set of legal blocks is pinned too. */
function blocks({ maxSize, lanes }) {
  const kinds = patterns(noiseSource(), 16);
  return times(1024, (user) => {
    const [width, height] = [2 ** (user & 7), 2 ** ((user >> 3) & 7)];
    if (Math.max(width, height) > maxSize) return [];
    const beats = Math.ceil((width * height) / lanes);
    // Large blocks are slow, so each takes two of the patterns.
    const chosen = width * height <= 256 ? kinds : [kinds[user % 3], kinds[3 + (user % 4)]];
    return chosen.flatMap((kind) =>
      times(beats, (beat) => ({ lanes: times(lanes, kind), user, last: beat === beats - 1 })),
    );
  }).flat();
}

export function gridInput(spec) {
  return spec.transform === 'mts2d' ? blocks(spec) : vectors(spec);
}

export function digestOf({ beats, errors = 0 }) {
  const lines = beats.map(({ lanes, user = 0, last = false }) => `${user} ${last} ${lanes.join()}`);
  return createHash('sha256')
    .update([errors, ...lines].join('\n'))
    .digest('hex')
    .slice(0, 16);
}
