import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import Papa from 'papaparse';
import { afterAll, expect, it } from 'vitest';
import { runProgram } from '../../../generator/cli/program.js';
import { Refusal } from '../../../generator/errors.js';
import { gridOf } from '../../../generator/library/explore/grid.js';
import { explore } from '../../../generator/library/explore/index.js';
import { synthesize } from '../../../generator/library/synthesize.js';
import { markovPicture, pgmOf } from '../../support/pictures.js';

const root = mkdtempSync(join(tmpdir(), 'dctgen-explore-'));
afterAll(() => rmSync(root, { recursive: true }));
const statuses = ({ points }) => points.map(({ status }) => status);

it('sweeps every combination, with the exact kernel as an alternative to θ', () => {
  expect(gridOf({ size: [4, 8, 4], inverse: true, name: undefined })).toEqual(
    [4, 8].map((size) => ({ size, inverse: true })),
  );
  expect(gridOf({ standard: 'vvc', theta: [3, 5], guardBits: 1 })).toEqual([
    { standard: 'vvc' },
    { theta: 3, guardBits: 1 },
    { theta: 5, guardBits: 1 },
  ]);
});

it('measures each point, goes on past failures, and resumes', async () => {
  const [out, image] = [join(root, 'my sweep'), join(root, 'picture.pgm')];
  writeFileSync(image, pgmOf(markovPicture(32, 32)));
  // θ = 17 fails the first check, and the name clk only in its worker.
  const request = {
    transform: 'dst7',
    size: 4,
    name: ['clk', 'dst'],
    theta: [17, 3],
    inputWidth: 4,
    images: [image],
    out,
  };
  const first = await explore(request);
  expect(statuses(first)).toEqual(['failed', 'failed', 'failed', 'done']);
  expect(first.points[2].problem).toMatch(/Try --name clk_core/);
  expect(first.axes).toEqual({ ice40: { area: 'cells', quality: 'bdRate', speed: 'samplesPerAdderDelay' } });

  const { bundle, measures } = first.points[3];
  const { luts, flipFlops } = await synthesize(join(out, bundle));
  expect(measures).toMatchObject({ luts, cells: luts + flipFlops });
  expect(measures.samplesPerAdderDelay).toBe(4 / 2);
  const rows = Papa.parse(readFileSync(join(out, 'results.csv'), 'utf8').trim(), {
    header: true,
    dynamicTyping: true,
  }).data;
  expect(rows[3]).toMatchObject({
    point: 4,
    name: 'dst',
    theta: 3,
    status: 'done',
    pareto: true,
    ...measures,
  });
  expect(JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')).points).toEqual(first.points);

  const rerun = async (changes) => {
    const messages = [];
    expect(await explore({ ...request, ...changes }, (message) => messages.push(message))).toEqual(first);
    return messages[0];
  };
  expect(await rerun({})).toBe('4 points, 0 to run');
  expect(await rerun({ retry: true })).toBe('4 points, 1 to run');
  // A result belongs to the content of its files.
  writeFileSync(image, pgmOf(markovPicture(32, 32, 2)));
  expect(statuses(await explore({ ...request, makefile: true }))[3]).toBe('pending');
});

it("runs jobs through make and a launcher, with the user's text kept out of both", async () => {
  const out = join(root, "it's $(here)");
  const matrix = join(root, '$(shell touch made) `touch made`;#.csv');
  writeFileSync(matrix, '3,5\n7,-2\n');
  const lines = [];
  const dctgen = () =>
    runProgram(
      [
        'explore',
        'matrix',
        '--matrix',
        matrix,
        '--pipeline',
        '0..1',
        '--no-synth',
        '--makefile',
        '--out',
        out,
        '--json',
      ],
      { out: (text) => lines.push(text), error: () => undefined },
    );
  const gathered = async () => (expect(await dctgen()).toBe(0), JSON.parse(lines.at(-1)));

  expect(statuses(await gathered())).toEqual(['pending', 'pending']);
  expect(readFileSync(join(out, 'Makefile'), 'utf8')).not.toContain('touch');
  const { stdout } = await execa('make', ['-s', '-j2', 'LAUNCHER=echo launched && env'], { cwd: out });
  expect(stdout.split('\n')).toEqual(['launched', 'launched']);
  const sweep = await gathered();
  expect(sweep.points.map(({ request, status }) => [request.pipeline, status])).toEqual([
    [0, 'done'],
    [1, 'done'],
  ]);
  expect(sweep.points.map(({ measures }) => measures.latency > 0)).toEqual([false, true]);
  expect((await execa('make', ['-q'], { cwd: out })).exitCode).toBe(0);
});

it('leaves an interrupted point to be run again', async () => {
  const out = join(root, 'interrupted');
  const args = ['explore', 'dst7', '--size', '32', '--standard', 'vvc', '--out', out];
  const child = execa(process.execPath, ['--import', 'tsx', 'generator/cli/main.ts', ...args], {
    reject: false,
  });
  for await (const line of child.iterable({ from: 'stderr' })) {
    if (line.includes('1 to run')) setTimeout(() => child.kill('SIGINT'), 500);
  }
  expect((await child).signal).toBe('SIGINT');
  const sweep = await explore({ transform: 'dst7', size: 32, standard: 'vvc', out, makefile: true });
  expect(statuses(sweep)).toEqual(['pending']);
  expect(readdirSync(join(out, 'points'))).toHaveLength(1);
});

it("does not overwrite a file of the user's", async () => {
  const out = join(root, 'taken');
  mkdirSync(out);
  writeFileSync(join(out, 'results.csv'), 'mine');
  await expect(explore({ transform: 'dct2', size: 4, out })).rejects.toThrow(/did not write it/);
  expect(readdirSync(out)).toEqual(['results.csv']);
  expect(statSync(join(out, 'results.csv')).size).toBe(4);
});

it.each([
  [{ transform: 'dts7' }, /Did you mean/],
  [{ size: undefined }, /--size is missing/],
  [{ bitDepth: [8, 10] }, /--bit-depth does not apply/],
  [{ speed: 'throughput' }, /Add --place/],
  [{ size: [] }, /is empty/],
  [{ place: true, synth: false }, /needs synthesis/],
  [{ quality: 'bdRate' }, /Add --images/],
  [{ shift: [...Array(101).keys()], pipeline: [...Array(100).keys()] }, /20200 points/],
])('refuses bad sweep %#, and writes nothing', async (changes, message) => {
  const out = join(root, 'refused');
  const failure = await explore({ transform: 'dst7', size: 4, theta: [3, 5], out, ...changes }).catch(
    (error) => error,
  );
  expect(failure).toBeInstanceOf(Refusal);
  expect(failure.message).toMatch(message);
  expect(existsSync(out)).toBe(false);
});

it('sweeps the lanes and the interval, and ranks by the rate that each core has', async () => {
  const request = { transform: 'dct2', size: 4, standard: 'vvc', lanes: [1, 4], interval: [1, 2], effort: 0 };
  const { points, axes } = await explore({
    ...request,
    synth: false,
    speed: 'samplesPerClock',
    out: join(root, 'rates'),
  });
  expect(axes.ice40.speed).toBe('samplesPerClock');
  expect(points.map(({ measures }) => measures.samplesPerClock)).toEqual([1, 0.5, 4, 2]);
});

it('sweeps sequenced cores, and maps their multipliers on an UP5K', async () => {
  const request = { transform: 'dct4', size: 16, algorithm: 'fft', inputWidth: 6, lanes: 1, interval: 24 };
  const { points } = await explore({
    ...request,
    dsp: [false, true],
    device: 'up5k',
    out: join(root, 'dsp'),
  });
  expect(points.map(({ status, measures }) => [status, measures.dsps])).toEqual([
    ['done', 0],
    ['done', 1],
  ]);
});
