import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { simulationOutcome } from '../../generator/cli/tool-reports.js';
import { Refusal } from '../../generator/errors.js';
import { decodeWav, encodeWav } from '../support/wav.js';
import { readReports, readRtl } from '../../generator/library/reports.js';
import { simulate, type SimulateOptions } from '../../generator/library/simulate.js';
import { dctgen } from '../support/cli.js';
import { cosimulate, withBundle } from '../support/cosimulate.js';
import { toolFolder } from '../support/fake-tools.js';

const DCT = { transform: 'dct2', standard: 'vvc', size: 2 };
const MTS = { transform: 'mts', standard: 'vvc', size: 4 };
const icarus = { simulator: 'icarus' } as const;

afterEach(() => vi.unstubAllEnvs());

describe("the user's vectors", () => {
  it.each([{ pipeline: 0 }, {}, { interface: 'axis' }])('come out as a table, with %o', (hardware) =>
    withBundle({ ...DCT, ...hardware }, async (dir) => {
      const [input, output] = [join(dir, 'in put.csv'), join(dir, 'out put.csv')];
      writeFileSync(input, '\ufeffa;b\r\n1;2\r\n-32768;32767\r\n');
      expect((await simulate(dir, { ...icarus, input, output })).passed).toBe(true);
      expect(readFileSync(output, 'utf8')).toBe('192,-64\n-64,-4194240\n');
    }),
  );

  it('come out as the RTL gave them, even if wrong', () =>
    withBundle(DCT, async (dir, { files: [file] }) => {
      const path = join(dir, file);
      writeFileSync(path, readFileSync(path, 'utf8').replace(/(assign out_data\[0 [^=]*= )[^;]*/, '$17'));
      const report = await simulate(dir, { ...icarus, input: [[1, 2]], output: join(dir, 'out.csv') });
      expect(readFileSync(join(dir, 'out.csv'), 'utf8')).toBe('7,-64\n');
      const { failed, text } = simulationOutcome(report);
      expect(failed).toBe(true);
      expect(text).toContain('run 1 (input), vector 1, lane 0: expected 192, actual 7');
    }));

  it('take their type from --type or from a first column', async () => {
    const [dct2, dst7, dct8] = [
      [64n, 83n, 64n, 36n],
      [29n, 74n, 84n, 55n],
      [84n, 74n, 55n, 29n],
    ];
    expect(await cosimulate(MTS, { input: [[1, 0, 0, 0]], type: 'DST7', runs: [] })).toEqual([dst7]);
    const input = [2, 0, 1].map((type) => [type, 1, 0, 0, 0]);
    expect(await cosimulate(MTS, { input, runs: [] })).toEqual([dct8, dct2, dst7]);
  });

  it('take their type from the column that a header names, and from no other', () =>
    withBundle(MTS, async (dir) => {
      const input = join(dir, 'in.csv');
      const outputsOf = async (table: string) => {
        writeFileSync(input, table);
        return (await simulate(dir, { ...icarus, input, runs: [] })).outputs;
      };
      expect(await outputsOf('a,b,c,d,Type\n1,0,0,0,2\n')).toEqual([[84n, 74n, 55n, 29n]]);
      await expect(outputsOf('type,a,b,c\n1,0,0,0\n')).rejects.toThrow(/has 3 samples/);
      await expect(outputsOf('case,a,b,c,d\n1,0,0,0,0\n')).rejects.toThrow(/has 5 samples/);
    }));

  it('may be hex words, which are as wide as a lane unless --word-width says otherwise', () =>
    withBundle(DCT, async (dir) => {
      const [input, output] = [join(dir, 'in.txt'), join(dir, 'out.csv')];
      writeFileSync(input, '00ff\n0001\n');
      const outputWith = async (flags: string) => {
        const line = `sim --simulator icarus --radix 16 --shape 1x2 ${flags}`;
        expect(await dctgen(line, dir, '--input', input, '--output', output)).toMatchObject({ status: 0 });
        return readFileSync(output, 'utf8');
      };
      expect(await outputWith('')).toBe('16384,16256\n');
      expect(await outputWith('--word-width 8')).toBe('0,-128\n');
    }));

  it('may be a recording', () =>
    withBundle({ ...DCT, shift: 6 }, async (dir) => {
      const [input, output] = [join(dir, 'in.wav'), join(dir, 'out.wav')];
      writeFileSync(
        input,
        encodeWav({
          sampleRate: 8000,
          bits: 16,
          channels: [
            [5n, 3n],
            [-1n, 9n],
          ],
        }),
      );
      await simulate(dir, { ...icarus, input, output });
      expect(decodeWav(readFileSync(output), output)).toMatchObject({
        sampleRate: 8000,
        channels: [
          [8n, 2n],
          [8n, -10n],
        ],
      });
    }));
});

it('leaves the outputs out of the report without keepOutputs, and still writes them', () =>
  withBundle(DCT, async (dir) => {
    const output = join(dir, 'out.csv');
    const report = await simulate(dir, { ...icarus, input: [[1, 2]], output, keepOutputs: false });
    expect(report).toMatchObject({ passed: true, outputs: [] });
    expect(report.runs[0]).toMatchObject({ outputBeats: 1, output: [] });
    expect(readFileSync(output, 'utf8')).toBe('192,-64\n');
  }));

it('keeps an earlier --output if an output is unknown', () =>
  withBundle(DCT, async (dir, { files: [file] }) => {
    const [path, output, progress] = [join(dir, file), join(dir, 'out.csv'), vi.fn()];
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(assign out_data\[0 [^=]*= )[^;]*/, "$1'bx"));
    writeFileSync(output, 'earlier');
    expect(await simulate(dir, { ...icarus, input: [[1, 2]], output, progress })).toMatchObject({
      passed: false,
      outputs: [],
    });
    expect(progress).toHaveBeenCalledWith(expect.stringMatching(/known output for every input.*not written/));
    expect(readFileSync(output, 'utf8')).toBe('earlier');
  }));

it('checks explicit runs against their own expectations', () =>
  withBundle(DCT, async (dir) => {
    const input = [{ lanes: [1n, 0n] }];
    const runs = [
      { input, steady: true },
      { name: 'my run', input, expected: { beats: [{ lanes: [64n, 63n] }] } },
    ];
    const report = await simulate(dir, { ...icarus, runs });
    expect(report.mismatches).toEqual([
      { run: 2, runName: 'my_run', vector: 1, lane: 1, expected: 63n, actual: 64n },
    ]);
    expect(report.runs.map(({ output }) => output[0].lanes)).toEqual([
      [64n, 64n],
      [64n, 64n],
    ]);
  }));

it.each(['icarus', 'verilator'] as const)('writes a waveform from %s, with a space in TMPDIR', (simulator) =>
  withBundle(DCT, async (dir) => {
    vi.stubEnv('TMPDIR', dir);
    const waveform = join(dir, 'wave.vcd');
    expect((await simulate(dir, { simulator, waveform })).passed).toBe(true);
    expect(readFileSync(waveform, 'utf8')).toMatch(/\$scope module dut[^]*out_valid[^]*\n#1005\n/);
  }),
);

it('saves its verdict, which goes stale when the RTL changes', () =>
  withBundle(DCT, async (dir, manifest) => {
    const saved = () => readReports(dir, readRtl(dir, manifest)).simulations;
    expect(saved()).toEqual([]);
    const { vectors } = await simulate(dir, icarus);
    expect(saved()).toMatchObject([{ simulator: 'icarus', passed: true, vectors, stale: false }]);
    appendFileSync(join(dir, manifest.files[0]), '// edited\n');
    expect(saved()).toMatchObject([{ stale: true }]);
    writeFileSync(join(dir, 'reports/sim-icarus.json'), '{');
    expect(saved()).toEqual([]);
  }));

it('needs only the RTL, the spec and the manifest', () =>
  withBundle(DCT, async (dir) => {
    rmSync(join(dir, 'tb'), { recursive: true });
    const progress = vi.fn();
    expect((await simulate(dir, { ...icarus, progress })).passed).toBe(true);
    expect(progress).toHaveBeenCalledWith(expect.stringMatching(/not driven to their extremes/));
  }));

it('falls back on Icarus, and names a missing simulator', () =>
  withBundle(DCT, async (dir) => {
    vi.stubEnv('PATH', toolFolder({}, ['iverilog', 'vvp']));
    expect(await simulate(dir)).toMatchObject({ simulator: 'icarus', passed: true });
    await expect(simulate(dir, { simulator: 'verilator' })).rejects.toThrow(
      /Verilator is missing[^]*install verilator.*--simulator icarus/,
    );
  }));

it('refuses bad requests, and writes nothing', () =>
  withBundle(MTS, async (dir, { files: [file] }) => {
    const [table, output] = [join(dir, 'in.csv'), join(dir, 'out.csv')];
    writeFileSync(table, 'title\n0,0,0,0\n0,32768,0,0\n');
    writeFileSync(join(dir, 'in.wav'), encodeWav({ sampleRate: 8000, bits: 16, channels: [[1n]] }));
    const refused = async (options: SimulateOptions, message: RegExp) => {
      const error = await simulate(dir, { ...icarus, output, ...options }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(Refusal);
      expect(error.message).toMatch(message);
      expect(existsSync(output)).toBe(false);
    };
    await refused({ input: table }, /row 2 \(line 3\), column 2: 32768 does not fit.*--input-width 17/);
    await refused({ input: [[1, 2, 3]] }, /has 3 samples.*takes 4/);
    await refused({ input: [[0.5, 0, 0, 0]] }, /not an integer/);
    await refused({ input: [] }, /no samples/);
    await refused({ input: [[3, 0, 0, 0, 0]] }, /column 1: 3 is not a type/);
    await refused({ input: table, type: 'dst4' }, /dst4 is not a type.*1 \(dst7\)/);
    await refused({ type: 1 }, /Give --input/);
    await refused({ radix: 16 }, /--radix describes the file of --input/);
    await refused({ input: [[1, 2, 3, 4]], shape: '1x4' }, /--shape describes the file of --input/);
    await refused({ input: join(dir, 'in.wav'), wordWidth: 8 }, /--word-width describes a table/);
    await refused({ input: table, output: table }, /needs that file/);
    await refused({ waveform: join(dir, file) }, /needs that file/);
    await refused({ output: dir }, /is a folder/);
    appendFileSync(join(dir, file), 'modul\n');
    await refused({}, /cannot compile the RTL[^]*\.v:\d+/);
  }));
