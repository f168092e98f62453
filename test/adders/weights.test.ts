import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { Algebra } from '../../generator/adders/graph/symbolic.js';
import { spell } from '../../generator/adders/weights/digits.js';
import { steppedNetlist } from '../../generator/adders/weights/netlist.js';
import { steppedPlan } from '../../generator/adders/weights/steps.js';
import { workshopFor } from '../../generator/hardware/workshop.js';
import { dot, range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';

const INPUTS = 5;
const WIDTH = 6;

/** Weights of any size, some fixed and some zero, on taps that move and fold. */
function randomMatrix(random) {
  const [lanes, taps, steps] = [random.integer(1, 2), random.integer(1, 9), random.integer(2, 9)];
  const bounds = range(taps).map(() =>
    random.pick([
      [0, 0],
      [-1, -1],
      [-2, 1],
      [120, 135],
      [-91, 91],
      [-300, 300],
    ]),
  );
  const moves = random.pick([false, true]);
  const input = () => random.integer(0, INPUTS - 1);
  const tap = (index) =>
    moves
      ? { sample: input(), mirror: random.pick([undefined, { sample: input(), sign: random.pick([1, -1]) }]) }
      : { sample: index % INPUTS };
  const dotProduct = () => ({
    taps: range(taps).map(tap),
    weights: bounds.map((bound) => random.integer(...bound)),
  });
  return { inputs: INPUTS, steps: range(steps).map(() => range(lanes).map(dotProduct)) };
}

/** The same weight on every step, which may need no table at all. */
const fixedMatrix = (weight) => ({
  inputs: INPUTS,
  steps: range(2).map(() => [{ taps: [{ sample: 1 }], weights: [weight] }]),
});

const resultOf = ({ taps, weights }, x) =>
  dot(
    weights,
    taps.map(({ sample, mirror }) => x[sample] + (mirror ? mirror.sign * x[mirror.sample] : 0)),
  );

/** Drives every step with every corner of the inputs, and prints each valid result. */
function bench({ top, output, latency }, cases) {
  const word = (x) => `{${x.map((value) => `${WIDTH}'d${value & (2 ** WIDTH - 1)}`).reverse()}}`;
  const lanes = range(output.lanes).map((lane) => `$signed(y[${lane * output.width} +: ${output.width}])`);
  return `module bench_${top};
    reg clk = 0, rst = 1, valid = 0; reg [7:0] step; reg [${INPUTS * WIDTH - 1}:0] x;
    wire done; wire [${output.lanes * output.width - 1}:0] y;
    ${top} core (.clk(clk), .rst(rst), .ce(1'b1), .in_valid(valid), .in_type(step), .in_data(x), .out_valid(done), .out_data(y));
    task tick; begin #1 clk = 1; #1 clk = 0; if (done) $display("${top}${' %0d'.repeat(output.lanes)}", ${lanes}); end endtask
    initial begin
      tick; {rst, valid} = 2'b01;
      ${cases.map(({ step, x }) => `step = ${step}; tick; x = ${word(x)};`).join('\n')}
      valid = 0; repeat (${latency}) tick;
    end
  endmodule`;
}

async function runIcarus(modules) {
  const cwd = mkdtempSync(join(tmpdir(), 'dctgen-test-'));
  try {
    writeFileSync(join(cwd, 'all.v'), modules.join('\n'));
    await execa('iverilog', ['-g2001', '-o', 'all.vvp', 'all.v'], { cwd });
    return (await execa('vvp', ['all.vvp'], { cwd })).stdout.split('\n');
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

describe('weights that change on every clock', () => {
  it.each([
    [-90, 91, 0, 4],
    [-127, 128, 0, 5],
    [120, 135, 128, 3],
    [-2, 1, 0, 1],
    [0, 0, 0, 0],
  ])('spells %i to %i from %i in %i places', (low, high, expectedBase, places) => {
    const weights = range(high - low + 1).map((index) => low + index);
    const { base, digits } = spell(weights);
    expect([base, digits.length]).toEqual([expectedBase, places]);
    const values = weights.map((_, at) =>
      digits.reduce((total, row, place) => total + row[at] * 4 ** place, base),
    );
    expect(values).toEqual(weights);
  });

  it.each([
    { target: 'ice40', pipeline: 2 },
    { target: 'gates', pipeline: 0 },
    { target: 'xilinx7', pipeline: 2, dsp: true },
  ])('gives each dot product in Verilog: %j', async (settings) => {
    const random = new Random(5);
    const workshop = workshopFor({ top: 'm', header: '', optimize: 'area', effort: 0, ...settings });
    const corners = range(2 ** INPUTS).map((bits) =>
      range(INPUTS).map((lane) => ((bits >> lane) & 1 ? 31 : -32)),
    );
    const matrices = [...[0, 1, 128, -3].map(fixedMatrix), ...range(20).map(() => randomMatrix(random))];
    const arrays = matrices.map((matrix, index) => {
      const array = workshop.compileSteps(String(index), matrix, WIDTH);
      const noise = range(4).map(() => range(INPUTS).map(() => random.integer(-32, 31)));
      const cases = [...corners, ...noise].flatMap((x) => matrix.steps.map((_, step) => ({ step, x })));
      const expected = cases.map(({ step, x }) =>
        [array.top, ...matrix.steps[step].map((lane) => resultOf(lane, x))].join(' '),
      );
      return { array, cases, expected };
    });
    const lines = await runIcarus(
      arrays.flatMap(({ array, cases }) => [...Object.values(array.files), bench(array, cases)]),
    );
    for (const { array, expected } of arrays)
      expect(lines.filter((line) => line.startsWith(`${array.top} `))).toEqual(expected);
  });

  it.each([false, true])('has a proof that sees one wrong entry of any table: hard %s', (hard) => {
    const fold = (sign) => [{ sample: 0, mirror: { sample: 1, sign } }, { sample: 2 }];
    const steps = [[{ taps: fold(1), weights: [83, -36] }], [{ taps: fold(-1), weights: [-90, 57] }]];
    const { graph } = steppedNetlist({ inputs: 3, steps }, { inputWidth: 16, pipeline: 2, hard });
    const algebra = new Algebra(2);
    const meaning = algebra.ofPlan(steppedPlan({ inputs: 3, steps }));
    const tables = graph.nodes.filter(({ op }) => op === 'table');
    expect(tables.length).toBeGreaterThan(3);
    for (const table of tables) {
      const wrong = { ...table, values: [table.values[1], table.values[1]] };
      const nodes = graph.nodes.map((node) => (node === table ? wrong : node));
      expect(algebra.ofGraph({ ...graph, nodes })).not.toEqual(meaning);
    }
  });
});
