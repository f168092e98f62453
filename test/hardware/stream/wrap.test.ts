import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { cosimulateReport, withBundle } from '../../support/cosimulate.js';

const AXIS = { size: 4, standard: 'vvc', interface: 'axis' };

describe('--interface axis', () => {
  it.each([
    { transform: 'dct2', inputWidth: 9, pipeline: 0 },
    { transform: 'mts', inputWidth: 8, outputWidth: 16, pipeline: 1 },
  ])('matches the model under stalls: %j', async (options) => {
    const { runs } = await cosimulateReport({ ...AXIS, ...options }, { vectors: 16 });
    expect(runs.some(({ outputBeats }) => outputBeats > 0)).toBe(true);
  });

  it('pads each lane to whole bytes', () =>
    withBundle({ ...AXIS, transform: 'dct2', inputWidth: 9 }, (_, { ports, output }) => {
      const widths = Object.fromEntries(ports.map(({ name, width }) => [name, width]));
      expect(output.width).toBe(17);
      expect(widths).toMatchObject({ s_axis_tdata: 4 * 16, m_axis_tdata: 4 * 24, s_axis_tuser: 1 });
    }));

  it.each([
    { ...AXIS, transform: 'mts', pipeline: 0 },
    { transform: 'mts2d', maxSize: 4, lanes: 2, pipeline: 0 },
  ])('has no unregistered path through it but aresetn to tvalid: %j', (request) =>
    withBundle(request, async (dir, { top, files }) => {
      const script = [
        `read_verilog ${files.join(' ')}`,
        `prep -flatten -top ${top}`,
        'select -assert-none i:* i:aresetn %d %co*:-$dff,$mem_v2 o:* %i',
        'select -assert-none i:aresetn %co*:-$dff,$mem_v2 o:* %i o:m_axis_tvalid %d',
      ];
      writeFileSync(join(dir, 'paths.ys'), script.join('\n'));
      expect((await execa('yosys', ['-q', 'paths.ys'], { cwd: dir })).exitCode).toBe(0);
    }),
  );
});

it('a lapped core with no pipeline gets an output register', async () => {
  const { runs } = await cosimulateReport({
    transform: 'mdct',
    size: 2,
    inputWidth: 4,
    pipeline: 0,
    interface: 'axis',
  });
  expect(runs.find(({ name }) => name === 'lone').latency).toBe(1);
});
