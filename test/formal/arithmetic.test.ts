import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { prove } from '../../generator/library/prove.js';
import { simulate } from '../../generator/library/simulate.js';
import { PINNED_REQUESTS } from '../pinned/cases.js';
import { withBundle } from '../support/cosimulate.js';
import { flipSign, narrowEachWire, withEdits } from '../support/edited-rtl.js';

const DST = { transform: 'dst7', standard: 'vvc', size: 4 };
const LAPPED = { transform: 'mdct', size: 4, terms: 3 };
const arithmetic = (dir: string) => prove(dir, { only: 'arithmetic' });

/** The verdict, and for a counterexample whether Icarus too finds a wrong output on its inputs. */
async function replayed(dir: string) {
  const { verdict, findings } = await arithmetic(dir);
  const { clocks } = findings.find((finding) => finding.counterexample)?.counterexample ?? { clocks: [] };
  const input = clocks.flatMap(({ in_data, s_axis_tdata }) => [in_data ?? s_axis_tdata].filter(Boolean));
  if (input.length === 0) return { verdict };
  const rows = input.map((lanes) => (lanes as string[]).map(Number));
  const { mismatchCount } = await simulate(dir, { simulator: 'icarus', input: rows });
  return { verdict, failsInIcarus: mismatchCount > 0 };
}

const CAUGHT = { verdict: 'refuted', failsInIcarus: true };
const replacing = (pattern: RegExp | string, text) => (verilog: string) => [verilog.replace(pattern, text)];

describe('the arithmetic of a right core is proven', () => {
  const { vvc, mts, orthonormal, reversible, separable, txcost } = PINNED_REQUESTS;
  it.each(
    Object.entries({
      'rounded and saturated': vvc,
      'with modes, on a stream': mts,
      'rounded to odd and to even': { ...orthonormal, target: 'gates' },
      'combinational, by lifting': { ...reversible, pipeline: 0 },
      'with history': { ...LAPPED, reset: 'async-low' },
      'with history, on a stream': { ...LAPPED, interface: 'axis', pipeline: 0, reset: 'async-low' },
      'with history and modes': PINNED_REQUESTS['lgft-switching'],
      'with products': txcost,
      'with coded ports': { ...orthonormal, inputFormat: 'offset', outputFormat: 'offset' },
      'with unsigned inputs, on a stream': {
        ...DST,
        inputWidth: 6,
        inputFormat: 'unsigned',
        interface: 'axis',
      },
      'in two dimensions': separable,
    }),
  )('%s', async (_, request) => {
    const report = await withBundle(request as never, arithmetic);
    expect(report.findings.map(({ verdict }) => verdict).join()).toMatch(/^proven(,proven)?$/);
    expect(report.passed).toBe(true);
  });

  it('after an edit that changes no value', async () => {
    const doubled = replacing(/(wire signed \[15:0\] x0) = ([^;]*);/, '$1 = ($2 << 1) - $2;');
    expect(await withEdits(DST, doubled, replayed)).toEqual([{ verdict: 'proven' }]);
  });
});

describe('a fault gives inputs on which Icarus fails too', () => {
  it('a wrong sign', async () => {
    expect(await withEdits(DST, flipSign, replayed)).toEqual([CAUGHT]);
    expect(await withEdits(LAPPED, flipSign, replayed)).toEqual([CAUGHT]);
  });

  it('one bit too few in any wire', async () => {
    const request = { transform: 'dct2', standard: 'vvc', size: 4, pipeline: 0 };
    const results = await withEdits(request, narrowEachWire, replayed);
    expect(results.length).toBeGreaterThan(12);
    expect(results).toEqual(results.map(() => CAUGHT));
  });

  it('a narrowed declaration', async () => {
    const narrowed = (verilog: string) => [
      verilog.replace(/(?<=reg signed \[)\d+(?=:0\] p1_(?!x))/, (top) => String(Number(top) - 1)),
    ];
    expect(await withEdits(DST, narrowed, replayed)).toEqual([CAUGHT]);
  });

  it('a wrong limit of a saturation', async () => {
    const request = { ...DST, outputWidth: 16 };
    expect(await withEdits(request, replacing(/\{15\{~/, '{15{'), replayed)).toEqual([CAUGHT]);
  });

  it("a lane that is miswired in a stream's top module", async () => {
    const edit = replacing(/(source_data = )s_axis_tdata/, '$1{s_axis_tdata[15:0], s_axis_tdata[63:16]}');
    expect(await withEdits({ ...DST, interface: 'axis' }, edit, replayed, '')).toEqual([CAUGHT]);
  });
});

describe('on a stream', () => {
  const STREAM = { ...DST, inputWidth: 6, interface: 'axis' };
  const verdicts = async (edit, suffix = '') =>
    (await withEdits(STREAM, edit, arithmetic, suffix)).map(({ verdict }) => verdict);

  it('data that go wrong only in a stall are refuted', async () => {
    expect(await verdicts(replacing(/(source_data = )/, '$1!m_axis_tready ? 0 : '))).toEqual(['refuted']);
    expect(
      await verdicts(
        replacing(/(m_axis_tdata = )([^;]*)/, (_, left, data) => left + data.replaceAll('skid_', 'flow_')),
      ),
    ).toEqual(['refuted']);
  });

  it('a core that is ready later after reset is not refuted', async () => {
    const later = (verilog: string) => [
      verilog
        .replace(
          'wire source_valid = ',
          "reg [1:0] up; always @(posedge aclk) up <= rst ? 2'd0 : {up[0], 1'b1};\n$&up[1] && ",
        )
        .replace('s_axis_tready = ', '$&up[1] && '),
    ];
    expect(await verdicts(later)).toEqual(['undecided']);
  });
});

it('proves the kernel that is instantiated, with its parameters', async () => {
  const request = { transform: 'dct2', size: '2x2', inputWidth: 6, name: 'core' };
  const report = await withBundle(request as never, (dir) => {
    const edit = (file: string, change: (text: string) => string) =>
      writeFileSync(join(dir, file), change(readFileSync(join(dir, file), 'utf8')));
    edit('core_rows_datapath.v', (text) =>
      text.replace(/module \w+/, '$& #(parameter MUTE = 0)').replace('x0 = ', "$&MUTE ? 6'd0 : "),
    );
    edit('core_rows.v', (text) => text.replace('_datapath core', '_datapath #(.MUTE(1)) core'));
    return arithmetic(dir);
  });
  expect(report.findings.map(({ verdict }) => verdict)).toEqual(['refuted', 'proven']);
});

describe('a fault of timing is refuted', () => {
  it.each([
    ['a register that ignores ce', DST, replacing('    if (ce) begin', '    begin')],
    ['a valid bit that is not reset', DST, replacing(/valid <= (\d+)'b0/, "valid <= $1'b1")],
    ['a valid bit that comes early', DST, replacing(/(out_valid = valid\[)\d+/, '$10')],
    ['an output that ce gates', DST, replacing('out_valid = ', '$&ce && ')],
    ['history that gaps push out', LAPPED, replacing(/ce && (in_valid|valid\[\d+\])/, 'ce')],
    ['history that is not cleared', LAPPED, replacing(/(overlap_0 <= \d+)'b0/, "$1'd999")],
  ])('%s', async (_, request, edit) => {
    const [report] = await withEdits(request, edit, arithmetic);
    expect(report.findings).toMatchObject([
      { verdict: 'refuted', counterexample: { clocks: { 0: { rst: '1' } } } },
    ]);
  });
});

describe('what cannot be proven is not called proven', () => {
  it.each([
    [
      'a fault on one rare input',
      /(x0 = )([^;]*)/,
      "$1in_data[63:16] == 48'h123456789abc ? 16'd0 : $2",
      /no saturation/,
    ],
    ['a falling edge', /posedge(?= clk\) begin\s+if \(ce\))/, 'negedge', /rising edge/],
    [
      'a port of another width',
      /\[63:0\] in_data/,
      '[67:0] in_data',
      /in_data should have 64 bits, and has 68/,
    ],
    [
      'a reset of the other kind',
      /posedge clk(?=\) begin\s+if \(rst)/,
      '$& or posedge rst',
      /on a clock edge/,
    ],
    ['two drivers', /endmodule/, 'assign x0 = x1;\nendmodule', /two drivers/],
    ['an operator with no rule', /(x0 = [^;]*)/, "$1 / 16'd1", /no rule for the \$div cell at \w+\.v:\d+/],
  ])('%s', async (_, pattern, text, reason) => {
    const [report] = await withEdits(DST, replacing(pattern, text), arithmetic);
    expect(report.findings).toMatchObject([{ verdict: 'undecided', detail: expect.stringMatching(reason) }]);
  });
});
