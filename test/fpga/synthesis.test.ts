import { expect, it } from 'vitest';
import { routerWatch } from '../../fpga/place.js';
import { synthesizeRtl } from '../../fpga/synthesis.js';
import { TARGETS } from '../../generator/hardware/hardware.js';
import { synthesize } from '../../generator/library/synthesize.js';
import { range } from '../../generator/math/matrix.js';
import { withBundle } from '../support/cosimulate.js';

const FPGAS = TARGETS.filter((target) => target !== 'gates');

const SUM_AND_RAM = `
module core (input clk, input [15:0] a, b, output reg [15:0] sum, output reg [3:0] word);
  (* no_rw_check *) reg [3:0] ram [0:1023];
  always @(posedge clk) begin
    sum <= a + b;
    ram[a[9:0]] <= a[15:12];
    word <= ram[b[9:0]];
  end
endmodule`;

it.each(FPGAS)('counts an adder, its register and a block RAM on %s', async (target) => {
  const area = await synthesizeRtl({ top: 'core', rtl: { 'my core.v': SUM_AND_RAM }, target });
  expect(area).toMatchObject({ flipFlops: 16, rams: 1, lutRams: 0, dsps: 0, gates: 0 });
  expect(area.luts).toBeGreaterThanOrEqual(16);
  expect(area.luts).toBeLessThanOrEqual(18);
  expect(area.carries).toBe({ ice40: 15, ecp5: 8, xilinx7: 4, gowin: 16 }[target]);
});

it('counts generic gates', async () => {
  const rtl = { 'core.v': 'module core (input [4:0] a, b, output [4:0] y); assign y = a ^ b; endmodule' };
  expect(await synthesizeRtl({ top: 'core', rtl, target: 'gates' })).toMatchObject({ gates: 5, luts: 0 });
});

it('says by how much a core does not fit', async () => {
  const verilog = `
    module core (input clk, input [7:0] x, output [7:0] y);
      reg [7999:0] line;
      always @(posedge clk) line <= {line, x};
      assign y = line[7999 -: 8];
    endmodule`;
  const ports = [
    { name: 'clk', direction: 'input', width: 1, meaning: '' },
    { name: 'x', direction: 'input', width: 8, meaning: '' },
    { name: 'y', direction: 'output', width: 8, meaning: '' },
  ] as const;
  const { placement } = await synthesizeRtl({
    top: 'core',
    rtl: { 'core.v': verilog },
    target: 'ice40',
    place: { ports: [...ports], seed: 1 },
  });
  expect(placement).toMatchObject({ fits: false, harnessCells: 11, logicCells: { available: 7680 } });
  expect(placement?.problem).toMatch(/needs 8,01\d logic cells of 7,680: 33\d too many \(5% over\)/);
});

it('tells a stuck router from one that is busy', () => {
  const log = (left) =>
    range(40)
      .map(
        (step) =>
          `Info: ${step}000 |    40740        259 | 1000     0 |       ${left(step)}|       0.08      11.34|\n`,
      )
      .join('');
  expect(routerWatch()(log((step) => 808 - (step % 3)))).toBe(false);
  const watch = routerWatch();
  expect([...log(() => 808)].map(watch).at(-1)).toBe(true);
});

it('places a core on which nextpnr 0.4 loops at the first seed', () =>
  withBundle(
    { transform: 'dct2', size: 4, standard: 'vvc', inputWidth: 8, lanes: 2, interval: 1 },
    async (dir) => {
      expect((await synthesize(dir, { place: true, timeLimit: 200 })).placement.fits).toBe(true);
    },
  ));
