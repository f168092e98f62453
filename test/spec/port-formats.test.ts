import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildCore } from '../../generator/library/generate.js';
import { goldenModel } from '../../generator/library/golden-model.js';
import { simulate } from '../../generator/library/simulate.js';
import { dctgen, emptyFolder } from '../support/cli.js';
import { cosimulate, withBundle } from '../support/cosimulate.js';
import { checkFolded } from '../support/folded.js';
import { decodeWav, encodeWav } from '../support/wav.js';

const icarus = { simulator: 'icarus', runs: [] } as const;
/** y0 = x0 + x1, y1 = x0 − x1 and y2 = −3 x1. */
const MATRIX = {
  transform: 'matrix',
  matrix: [
    [1, 1],
    [1, -1],
    [0, -3],
  ],
  inputWidth: 8,
};
const CODES = [
  [0, 0],
  [255, 255],
  [128, 130],
  [255, 0],
];
const asNumbers = (rows: bigint[][]): number[][] => rows.map((row) => row.map(Number));

describe.each([{ pipeline: 0 }, {}, { interface: 'axis' }, { lanes: 2 }, { lanes: 1, interval: 8 }])(
  'the RTL with %o',
  (hardware) => {
    const outputsOf = async (formats: object): Promise<string[]> =>
      (await cosimulate({ ...MATRIX, ...hardware, ...formats }, { input: CODES })).map(String);

    it('takes unsigned codes', async () => {
      expect(await outputsOf({ inputFormat: 'unsigned' })).toEqual([
        '0,0,0',
        '510,0,-765',
        '258,-2,-390',
        '255,255,0',
      ]);
    });

    it('takes and gives offset codes, clamped', async () => {
      expect(await outputsOf({ inputFormat: 'offset', outputFormat: 'offset', outputWidth: 7 })).toEqual([
        '0,64,127',
        '127,64,0',
        '66,62,58',
        '63,127,127',
      ]);
    });
  },
);

it('an offset output has zeros in its padding and its spare lanes', () =>
  withBundle({ ...MATRIX, lanes: 2, outputFormat: 'offset', outputWidth: 10 }, async (dir, manifest) => {
    const input = [{ lanes: [3n, 1n] }];
    const { passed, runs } = await simulate(dir, { ...icarus, runs: [{ input }] });
    expect(passed).toBe(true);
    expect(asNumbers(runs[0].output.map(({ lanes }) => lanes))).toEqual([
      [516, 514],
      [509, 0],
    ]);
    expect(manifest.output).toEqual({ lanes: 2, width: 10, format: 'offset' });
    expect(manifest.input).toEqual({ lanes: 2, width: 8 });
    expect(manifest.ports.find(({ name }) => name === 'm_axis_tdata').meaning).toMatch(
      /offset-binary.*padded with zeros; a value is its code minus 512/,
    );
  }));

it.each([
  { transform: 'mts', size: 4, inputWidth: 9, inputFormat: 'unsigned', outputFormat: 'offset' },
  { transform: 'mdct', size: 4, inputWidth: 12, inputFormat: 'offset', outputFormat: 'offset', lanes: 3 },
  {
    transform: 'dct2',
    size: '3x2',
    inputWidth: 5,
    inputFormat: 'unsigned',
    outputFormat: 'offset',
    lanes: 2,
  },
])('the testbench and the C model agree on the codes of %o', checkFolded);

it('an unsigned input is not charged for negative values', async () => {
  const request = { ...MATRIX, matrix: [[1, -1]] };
  const [unsigned, wider] = await Promise.all([
    buildCore({ ...request, inputFormat: 'unsigned' }),
    buildCore({ ...request, inputWidth: 9 }),
  ]);
  expect([unsigned, wider].map(({ manifest }) => manifest.output.width)).toEqual([9, 10]);
});

it('the error bound holds at the corners of an unsigned range, and one of them nears it', async () => {
  const request = { transform: 'dst7', size: 4, inputWidth: 12, terms: 1, inputFormat: 'unsigned' };
  const { spec, design, manifest } = await buildCore(request);
  const corners = Array.from({ length: 16 }, (_, bits) =>
    [0, 1, 2, 3].map((at) => 4095 * ((bits >> at) & 1)),
  );
  const { beats } = goldenModel(spec)(corners.map((corner) => ({ lanes: corner.map(BigInt) })));
  const errors = beats.flatMap(({ lanes }, beat) =>
    design.ideal.map((row, k) =>
      Math.abs(Number(lanes[k]) - row.reduce((total, entry, n) => total + entry * corners[beat][n], 0)),
    ),
  );
  expect(Math.max(...errors)).toBeLessThanOrEqual(manifest.errorBound);
  expect(Math.max(...errors)).toBeGreaterThan(manifest.errorBound - 2);
});

describe('a spec', () => {
  it('is the same whether or not the request says signed', async () => {
    const signed = { inputFormat: 'signed', outputFormat: 'signed' } as const;
    const [said, unsaid] = await Promise.all([buildCore({ ...MATRIX, ...signed }), buildCore(MATRIX)]);
    expect(said.files).toEqual(unsaid.files);
    expect((await buildCore({ spec: said.spec, ...signed })).spec).toEqual(said.spec);
  });

  it('fixes its formats, and names and describes them', async () => {
    const formats = { inputFormat: 'offset', outputFormat: 'offset' };
    const { spec, manifest } = await buildCore({ transform: 'dct2', size: 2, inputWidth: 8, ...formats });
    expect(manifest.top).toBe('dct2_2_w8_inoffset_outoffset');
    expect(manifest.description.formula).toMatch(/code from 0 to 255, .* minus 128\.$/);
    expect(manifest.description.rounding).toMatch(/256 is added, .* from 0 to 511\.$/);
    await expect(buildCore({ spec, inputFormat: 'signed' })).rejects.toThrow(/--input-format cannot change/);
    expect(() => goldenModel({ ...spec, inputFormat: 'unsigned' })).toThrow(/checksum/);
    expect(() => goldenModel(spec)([{ lanes: [-1n, 0n] }])).toThrow(/from 0 to 255/);
  });

  it.each([
    ['mts2d --input-format offset', /--input-format does not apply to mts2d/],
    ['dct2 --size 4 --output-format unsigned', /--output-format.*signed.*offset/s],
    ['dct2 --size 4 --output-format offset --output-width 64', /up to 63 bits, and these have 64/],
    ['txcost --size 2 --input-width 32 --output-format offset', /Give --output-width 63 or less/],
  ])('is refused for %s', async (flags, cause) => {
    const { status, stderr } = await dctgen(`generate ${flags} --out`, emptyFolder());
    expect(status).not.toBe(0);
    expect(stderr).toMatch(cause);
  });
});

describe("a user's file", () => {
  const COPY = { transform: 'matrix', matrix: [[1]], inputWidth: 8 };
  const run = (dir: string, name: string, content: string | Buffer, output?: string) => {
    writeFileSync(join(dir, name), content);
    return simulate(dir, { ...icarus, input: join(dir, name), output: output && join(dir, output) });
  };
  const wav = (...samples: bigint[]) => encodeWav({ sampleRate: 8000, bits: 16, channels: [samples] });

  it('holds codes if it is a table, and values if it is a recording', () =>
    withBundle({ ...COPY, inputFormat: 'offset', outputFormat: 'offset' }, async (dir) => {
      await run(dir, 'in.csv', '0\n255\n', 'out.csv');
      expect(readFileSync(join(dir, 'out.csv'), 'utf8')).toBe('0\n255\n');
      expect((await run(dir, 'in.hex', 'ff\n7f\n')).outputs).toEqual([[255n], [127n]]);
      expect((await run(dir, 'in.wav', wav(-128n, 5n), 'out.wav')).outputs).toEqual([[0n], [133n]]);
      expect(decodeWav(readFileSync(join(dir, 'out.wav')), 'out.wav').channels).toEqual([[-128n, 5n]]);
      await expect(run(dir, 'in.csv', '-1\n')).rejects.toThrow(/\(0 to 255\).*each value plus 128/);
    }));

  it('must fit an unsigned port', () =>
    withBundle({ ...COPY, inputFormat: 'unsigned' }, async (dir) => {
      expect((await run(dir, 'in.wav', wav(255n))).outputs).toEqual([[255n]]);
      await expect(run(dir, 'in.csv', '256\n')).rejects.toThrow(/unsigned inputs .*--input-width 9\./);
      await expect(run(dir, 'in.wav', wav(256n))).rejects.toThrow(/need 9 bits/);
      await expect(run(dir, 'in.wav', wav(-1n))).rejects.toThrow(/negative samples/);
    }));
});

it('says why outputs cannot be unsigned, and what to ask for', async () => {
  await expect(buildCore({ ...MATRIX, outputFormat: 'unsigned' })).rejects.toThrow(
    /can be negative.*--output-format offset.*one bit wider/s,
  );
});
