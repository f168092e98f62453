import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { describe, expect, it, vi } from 'vitest';
import { encodeWav } from '../support/wav.js';
import { generate, type GenerateRequest } from '../../generator/library/generate.js';
import { range } from '../../generator/math/matrix.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { emptyFolder } from '../support/cli.js';
import { dctShape } from '../support/engines.js';

const MAIN = join(PACKAGE_ROOT, 'dist/generator/cli/main.js');
/** The command needs about 20 for a short input, and one copy of these as beats would not fit the rest. */
const HEAP_MEGABYTES = 32;
const SAMPLES = 2 ** 19;
const SWAP = {
  transform: 'matrix',
  matrix: [
    [0, 1],
    [1, 0],
  ],
} as const;

/** A folder with a bundle in it, where the built command runs with a small heap and a TMPDIR of its own. */
async function workplace(request: object) {
  const cwd = emptyFolder();
  const path = (name: string) => join(cwd, name);
  mkdirSync(path('scratch'));
  await generate({ ...request, out: path('core') } as GenerateRequest);
  const sim = (line: string) =>
    execa(
      process.execPath,
      [`--max-old-space-size=${HEAP_MEGABYTES}`, MAIN, 'sim', 'core', ...line.split(' ')],
      {
        cwd,
        env: { TMPDIR: path('scratch') },
        reject: false,
      },
    );
  const left = () =>
    [...readdirSync(cwd), ...readdirSync(path('scratch'))].filter(
      (name) => !['core', 'scratch'].includes(name),
    );
  return { path, sim, left };
}

const sampleAt = (index: number) => ((index * 7919) % 65521) - 32760;
const stereo = (frames: number, indexOf = (frame: number) => frame) =>
  encodeWav({
    sampleRate: 8000,
    bits: 16,
    channels: [0, frames].map((first) =>
      range(frames).map((frame) => BigInt(sampleAt(first + indexOf(frame)))),
    ),
  });

describe('a small heap is enough for a long', () => {
  it('recording through a folded core', async () => {
    const { path, sim, left } = await workplace({ ...SWAP, lanes: 1 });
    writeFileSync(path('in.wav'), stereo(SAMPLES / 2));
    expect(await sim('--input in.wav --output out.wav')).toMatchObject({ exitCode: 0 });
    expect(readFileSync(path('out.wav')).equals(stereo(SAMPLES / 2, (frame) => frame ^ 1))).toBe(true);
    expect(left()).toEqual(['in.wav', 'out.wav']);
  });

  it('table from a pipe', async () => {
    const { path, sim, left } = await workplace(SWAP);
    const table = (first: number, second: number) =>
      range(SAMPLES / 2)
        .map((row) => `${sampleAt(2 * row + first)},${sampleAt(2 * row + second)}\n`)
        .join('');
    await execa('mkfifo', [path('pipe')]);
    const [result] = await Promise.all([
      sim('--input pipe --output out.csv'),
      writeFile(path('pipe'), table(0, 1)),
    ]);
    expect(result).toMatchObject({ exitCode: 0 });
    expect(readFileSync(path('out.csv'), 'utf8') === table(1, 0)).toBe(true);
    expect(left()).toEqual(['out.csv', 'pipe']);
  });

  it('block file', async () => {
    const { path, sim, left } = await workplace({ transform: 'mts2d', maxSize: 4, lanes: 2 });
    const block = { direction: 'forward', bitDepth: 10, ...dctShape(4, 4), input: Array(16).fill(1) };
    const file = (line: object) => `${JSON.stringify(line)}\n`.repeat(SAMPLES / 16);
    writeFileSync(path('in.gz'), gzipSync(file(block)));
    expect(await sim('--blocks in.gz --output out.gz')).toMatchObject({ exitCode: 0 });
    const written = gunzipSync(readFileSync(path('out.gz')))
      .toString()
      .trimEnd()
      .split('\n');
    expect(written).toHaveLength(SAMPLES / 16);
    expect([...new Set(written)].map((line) => JSON.parse(line))).toEqual([
      { ...block, output: [32, ...Array(15).fill(0)] },
    ]);
    expect(left()).toEqual(['in.gz', 'out.gz']);
  });
});

describe('a pipe that stays open', () => {
  /** Returns once the command has taken most of `bytes`, or has ended. */
  async function fed(request: object, bytes: Buffer) {
    const place = await workplace(request);
    await execa('mkfifo', [place.path('pipe')]);
    const command = place.sim('--input pipe --output out.wav');
    const pipe = await open(place.path('pipe'), 'w');
    await pipe.writeFile(bytes).catch((error) => expect(error.code).toBe('EPIPE'));
    return { ...place, command, pipe };
  }
  const promising = (size: number) => {
    const bytes = stereo(2 ** 17);
    bytes.writeUInt32LE(size, 40);
    return bytes;
  };

  it('is refused by its header if the testbench could not count its clocks', async () => {
    const { command, pipe, left } = await fed(
      { transform: 'dct2', size: 4, lanes: 1, interval: 8 },
      promising(2 ** 30),
    );
    expect(await command).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/pipe is too long.* can count [\d,]+ samples/),
    });
    await pipe.close();
    expect(left()).toEqual(['pipe']);
  });

  it('does not hold up Ctrl-C, which leaves nothing behind', async () => {
    const { command, pipe, left } = await fed(SWAP, promising(0xffffffff));
    command.kill('SIGINT');
    expect((await command).signal).toBe('SIGINT');
    await pipe.close();
    expect(left()).toEqual(['pipe']);
  });
});

it('an interrupted write leaves the earlier file, and no part of the new one', async () => {
  const folder = emptyFolder();
  const path = join(folder, 'out.csv');
  writeFileSync(path, 'earlier');
  const program = `const { streamUserFile } = await import('./generator/library/user-files.ts');
    await streamUserFile(process.argv[1], (function* () { for (;;) yield '1'; })());`;
  const host = execa(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program, path], {
    reject: false,
  });
  await vi
    .waitFor(() => expect(readFileSync(`${path}.${host.pid}.part`, 'utf8')).toContain('1'), {
      timeout: 60_000,
    })
    .finally(() => host.kill('SIGINT'));
  expect((await host).signal).toBe('SIGINT');
  expect(readdirSync(folder)).toEqual(['out.csv']);
  expect(readFileSync(path, 'utf8')).toBe('earlier');
});
