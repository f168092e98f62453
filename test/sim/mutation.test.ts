import { describe, expect, it } from 'vitest';
import { simulate, type SimulateOptions } from '../../generator/library/simulate.js';
import { flipSign, narrowEachWire, withEdits } from '../support/edited-rtl.js';

const CORE = { transform: 'dst7', standard: 'vvc', size: 4 };

/** Simulates each edit of a core's Verilog. */
function mutate(request: object, edits: (verilog: string) => string[], options: SimulateOptions = {}) {
  return withEdits({ ...CORE, ...request }, edits, (dir) =>
    simulate(dir, { simulator: 'icarus', ...options }),
  );
}

describe('a fault in the emitted Verilog is caught', () => {
  it('a sign, alike in both simulators', async () => {
    const [icarus] = await mutate({}, flipSign);
    const [verilator] = await mutate({}, flipSign, { simulator: 'verilator' });
    expect(icarus).toMatchObject({ passed: false, mismatches: { length: 10 } });
    expect(verilator).toEqual({ ...icarus, simulator: 'verilator', version: verilator.version });
  });

  it('a shift', async () => {
    const [report] = await mutate({}, (verilog) => [
      verilog.replace(/(assign out_data\[0 [^=]*= )([^;]*);/, '$1($2) << 1;'),
    ]);
    expect(report.mismatches[0]).toEqual({
      run: 1,
      runName: 'impulses',
      vector: 1,
      lane: 0,
      expected: 29n,
      actual: 58n,
    });
  });

  it('one bit too few in any wire', async () => {
    const reports = await mutate({ pipeline: 0 }, narrowEachWire);
    expect(reports.length).toBeGreaterThan(20);
    expect(reports.filter(({ mismatchCount }) => mismatchCount === 0)).toEqual([]);
  });

  it('a clock more of latency, though every value is right', async () => {
    const [report] = await mutate({ name: 'core' }, (verilog) => [
      `${verilog.replace('module core', 'module early')}
      module core (input clk, rst, ce, in_valid, input [63:0] in_data, output reg out_valid, output reg [95:0] out_data);
        wire valid;
        wire [95:0] data;
        early early (clk, rst, ce, in_valid, in_data, valid, data);
        always @(posedge clk) if (rst) out_valid <= 0; else if (ce) {out_valid, out_data} <= {valid, data};
      endmodule`,
    ]);
    expect(report).toMatchObject({ passed: false, fault: { vector: 1 } });
    expect(report.fault?.message).toMatch(/out_valid is not high/);
  });
});
