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
const replacing = (pattern: RegExp | string, text: string) => (verilog: string) => [
  verilog.replace(pattern, text),
];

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

describe('a fault of timing is refuted', () => {
  it.each([
    ['a register that ignores ce', DST, replacing('    if (ce) begin', '    begin')],
    ['a valid bit that is not reset', DST, replacing(/valid <= (\d+)'b0/, "valid <= $1'b1")],
    ['a valid bit that comes early', DST, replacing(/(out_valid = valid\[)\d+/, '$10')],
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
    ['two drivers', /endmodule/, 'assign x0 = x1;\nendmodule', /two drivers/],
    ['an operator with no rule', /(x0 = [^;]*)/, "$1 / 16'd1", /no rule for the \$div cell at \w+\.v:\d+/],
  ])('%s', async (_, pattern, text, reason) => {
    const [report] = await withEdits(DST, replacing(pattern, text), arithmetic);
    expect(report.findings).toMatchObject([{ verdict: 'undecided', detail: expect.stringMatching(reason) }]);
  });
});
