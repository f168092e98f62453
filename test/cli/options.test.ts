import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dctgen, emptyFolder } from '../support/cli.js';

const written = (line, ...more) => dctgen(line, ...more, '--out', emptyFolder());

function file(name, content) {
  const path = join(emptyFolder(), name);
  writeFileSync(path, content);
  return path;
}

const picture = () =>
  file(
    'a.pgm',
    Buffer.from([...Buffer.from('P5 8 8 255\n'), ...Array.from({ length: 64 }, (_, n) => (n * n) % 251)]),
  );

describe('lists and ranges', () => {
  test('eval takes ranges', async () => {
    const { stdout } = await dctgen('eval --size 4 --theta 3..5,7 --qp 30..31 --json', picture());
    const { codecs } = JSON.parse(stdout);
    expect(codecs.flatMap(({ theta }) => theta ?? [])).toEqual([3, 4, 5, 7]);
    expect(codecs[0].curves[0].points.map(({ qp }) => qp)).toEqual([30, 31]);
  });

  test('list takes several sizes, and blocks', async () => {
    const listings = JSON.parse((await dctgen('list dct4 --size 5..6,8x4 --json')).stdout);
    expect(listings.map(({ sizes }) => sizes)).toEqual(['5', '6', '8x4']);
    expect(listings[2].note).toBe('--algorithm wang, lee, lifting, direct; --reversible');
  });

  test.each([
    ['mdct --size 4 --window sine,kbd', 'window', ['sine', 'kbd']],
    ['gft --graph path:4,cycle:4', 'graph', ['path:4', 'cycle:4']],
    ['filter --size 4 --response heat:1,heat:2', 'response', ['heat:1', 'heat:2']],
    ['dct2 --size 4x4,8x8', 'size', ['4x4', '8x8']],
    ['dctplus --size 4 --update none,loop:0:1 --update loop:0:2', 'update', ['none,loop:0:1', 'loop:0:2']],
  ])('explore %s', async (line, key, values) => {
    const { points } = JSON.parse((await written(`explore ${line} --makefile --json`)).stdout);
    expect(points.map(({ request, status }) => [request[key], status])).toEqual(
      values.map((value) => [value, 'pending']),
    );
  });

  test('a file may have a comma in its name', async () => {
    expect((await written('generate matrix --matrix', file('a,b.csv', '1,2\n3,4\n'))).status).toBe(0);
  });

  test('a repeated flag is a comma list', async () => {
    const generated = async (flags) =>
      JSON.parse((await written(`generate dctplus --size 4 ${flags} --json`)).stdout);
    const { top, transforms } = await generated('--update none --update loop:0:1');
    expect(transforms).toEqual(['none', 'loop:0:1']);
    expect((await generated('--update none,loop:0:1')).top).toBe(top);
  });

  test.each([
    [
      'generate dst7 --size 8 --theta 3..7',
      /--theta takes one value, not "3\.\.7"\. "dctgen explore" sweeps/,
    ],
    ['run dct2 --size 8 --target ice40,ecp5', /--target takes one value.*explore/],
    ['generate mdct --size 8 --window sine,kbd', /--window takes one value/],
    ['design band --size 8,16 --theta 3', /--size takes one value, not "8,16"\.$/],
    ['eval a.png --theta 7..3', /A range rises/],
    ['explore dct2 --size 4 --max-error 0.6..2', /A range rises in whole numbers/],
  ])('%s is refused', async (line, message) => {
    expect(await dctgen(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

describe('a refusal leads to a request that works', () => {
  test.each([
    [
      'dct2 --size 4',
      '--input-width 500',
      /at most 32, or 48 with --inverse, not 500/,
      '--input-width 48 --inverse',
    ],
    ['filter --size 4 --response heat:1', '--input-width 40', /at most 32, not 40\.$/, '--input-width 32'],
    ['dct2 --size 2x2', '--output-width 500', /at most 64 for a 2-D core/, '--output-width 64'],
    ['dst7 --size 5', '--max-error 0', /more than 0\.5, or/, '--max-error 0.51'],
    ['dct2', '--size 0', /Use --size 2\./, '--size 2'],
    ['dst7 --standard vvc', '--size 0', /Try --size 4\./, '--size 4'],
    ['dct2 --joint', '--size 0', /Use dct2 --size 3,/, '--size 3'],
    ['dct2 --size 5 --joint', '--reversible', /Leave out one of the two/, ''],
    [
      'dct2 --size 5 --joint',
      '--algorithm fft',
      /Use one of radix, winograd, rader, direct\.$/,
      '--algorithm rader',
    ],
    ['lot', '--size -4', /Use --size 4\./, '--size 4'],
    ['txcost', '--size 0', /^dctgen: --size must be at least 2, not 0\.$/, '--size 2'],
    ['lgft --graph path:8', '--size 500', /Use --size 2 or 4\./, '--size 4'],
    ['mdct --algorithm fft', '--size 3', /Use --size 16,/, '--size 16'],
    ['mdct --size 4 --reversible', '--algorithm fft', /\nLeave it out\.$/, ''],
    ['cmfb --size 4 --rounds 2', '--adders 0', /Use --adders 25 or more/, '--adders 25'],
    ['cmfb --size 4 --rounds 2', '--adders 2000000', /at most 1000000/, '--adders 1000000'],
    ['dct2 --size 8x8', '--standard jpeg', /must be vvc or hevc, not "jpeg"\.\nLeave it out.*JPEG/, ''],
    ['dct2 --size 4x4', '--algorithm fft', /for 1-D transforms only/, ''],
    ['dct2 --size 4', '--algorithm quick', /"dctgen list TRANSFORM --size N" shows which/, '--algorithm lee'],
    ['dct2 --size 4 --standard vvc', '--guard-bits 2', /does not apply to dct2\. Leave it out\.$/, ''],
    ['dst7 --size 4 --guard-bits 2', '--standard vvc', /--theta in place of --standard/, '--theta 3'],
  ])('%s %s', async (request, wrong, message, right) => {
    expect(await written(`generate ${request} ${wrong}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect((await written(`generate ${request} ${right}`)).status).toBe(0);
  });

  test.each(['dct4 --reversible', 'dct4 --terms 3', 'mdct --reversible', 'mdct --algorithm recursive'])(
    '%s is not sent to a size that only the FFT has',
    async (request) => {
      expect((await written(`generate ${request} --size 5000`)).stderr).toMatch(/Use --size 1024\.$/);
    },
  );
});

describe('an option that changes nothing gets a note', () => {
  const NOTE = /changes nothing|gives the same matrix/;

  test.each([
    ['dst7 --size 4', '--theta 9', 'dst7 --size 4 --theta 7'],
    ['dct2 --size 32 --standard vvc', '--zero-out', 'dst7 --size 32 --theta 2 --zero-out'],
    ['dct2 --size 4', '--seed 5', 'dct2 --size 4 --terms 2 --seed 5'],
    ['dct2 --size 2x2', '--seed 5', 'dct2 --size 2x2'],
    ['dct2 --size 4 --reversible', '--algorithm wang', 'dct2 --size 4 --algorithm wang'],
    ['gft --graph path:8', '--givens 20', 'gft --graph path:8 --givens 1'],
    ['gft --graph cycle:4', '--normalised', 'gft --graph path:4 --normalised'],
    ['dctplus --size 4 --update loop:0:1', '--keep 4', 'dctplus --size 4 --update loop:0:1 --keep 3'],
    ['dctplus --size 4 --update loop:0:1', '--select', 'dctplus --size 4 --update none,loop:0:1 --select'],
    ['dctplus --size 4 --update none', '--graph-format edges', 'dctplus --size 4 --update none'],
    [
      'filter --size 4 --response heat:1',
      '--max-terms 20',
      'filter --size 8 --response heat:1 --max-terms 5',
    ],
    [
      'filter --size 4 --response heat:1 --algorithm transform',
      '--fit minimax',
      'filter --size 4 --response heat:1 --fit minimax',
    ],
    ['mdct --size 64 --lanes 1 --interval 32', '--pipeline 1', 'dct4 --size 8 --lanes 1 --pipeline 1'],
  ])('generate %s %s', async (request, option, heeding) => {
    const noted = await written(`generate ${request} ${option}`);
    expect(noted.status).toBe(0);
    expect(noted.stdout.split('\n').filter((line) => NOTE.test(line))).toEqual([
      expect.stringContaining(option.split(' ')[0]),
    ]);
    expect(await written(`generate ${heeding}`)).toMatchObject({
      status: 0,
      stdout: expect.not.stringMatching(NOTE),
    });
  });

  test.each([
    ['--theta 9', /--theta 9 gives the same matrix as --theta 7/],
    ['--no-zero-out', /--no-zero-out changes nothing/],
    ['--frames 3', /--frames changes nothing/],
  ])('eval %s', async (option, note) => {
    expect(await dctgen('eval', picture(), '--size', '4', ...option.split(' '))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(note),
    });
  });

  test('--max-error, if the outputs are exact', async () => {
    const printed = async (rows) =>
      (await written('generate matrix --max-error 3 --matrix', file('m.csv', rows))).stdout;
    expect(await printed('1,2\n3,4\n')).toMatch(/--max-error changes nothing/);
    expect(await printed('0.1,2\n3,4\n')).not.toMatch(NOTE);
  });

  test('design band --theta', async () => {
    expect((await dctgen('design band --size 4 --theta 9')).stderr).toMatch(/same matrix as --theta 7/);
  });

  test('explore --jobs and --device', async () => {
    const { stderr } = await written('explore dct2 --size 4 --makefile --jobs 2 --no-synth --device up5k');
    expect(stderr).toMatch(/--device changes nothing.*\n.*--jobs changes nothing/);
  });

  test("explore passes on its points' notes", async () => {
    const { stderr } = await written('explore dst7 --size 4 --theta 7..8 --no-synth');
    expect(stderr.match(/^Note: .*/gm)).toEqual([
      expect.stringMatching(/Point 2: --theta 8 gives the same matrix/),
    ]);
  });

  test('synth --seed', async () => {
    const folder = emptyFolder();
    await dctgen('generate dct2 --size 2 --standard vvc --input-width 2 --out', folder);
    expect((await dctgen('synth --seed 2', folder)).stderr).toMatch(/--seed changes nothing/);
  });
});
