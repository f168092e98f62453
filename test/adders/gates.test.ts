import { describe, expect, test } from 'vitest';
import { synthesizeRtl } from '../../fpga/synthesis.js';
import { checkBiasing } from '../../generator/adders/bias.js';
import { adderGates } from '../../generator/adders/gate-count.js';
import { adderCount } from '../../generator/adders/graph/graph.js';
import { datapathRegisterBits } from '../../generator/adders/graph/netlist.js';
import { optimise } from '../../generator/adders/optimise.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { buildCore } from '../../generator/library/generate.js';
import { transpose } from '../../generator/math/matrix.js';
import { buildPlan, matrixPlan, withOutputStages } from '../../generator/plan/builder.js';
import { cosimulate } from '../support/cosimulate.js';

const FOR_LUTS = {
  inputWidth: 16,
  objective: 'area',
  effort: 1,
  pipeline: 0,
  costlyInverters: false,
} as const;
const FOR_GATES = { ...FOR_LUTS, cheapCarrySave: true };

/** The operands of each sum, when the rows of `first` are weighed by `second`. */
function operandCounts(first: number[][], second: number[][]): number[] {
  const plan = buildPlan(first[0].length, (builder, inputs) =>
    builder.matrix('b', second, builder.matrix('a', first, inputs)),
  );
  const { nodes } = optimise(plan, { ...FOR_GATES, effort: 0 }).graph;
  return nodes.filter(({ op }) => op === 'add').map(({ operands }) => operands.length);
}

describe('merging', () => {
  const [sum, difference, third] = [
    [1, 1, 0],
    [1, -1, 0],
    [0, 0, 1],
  ];

  test('joins sums of the same columns', () => {
    expect(operandCounts([sum, third], [[1, 1]])).toEqual([3]);
  });

  test('leaves sums that lie far apart', () => {
    expect(operandCounts([sum, third], [[1, 4096]])).toEqual([2, 2]);
  });

  test('leaves a butterfly whole', () => {
    const second = [
      [1, 0, 1],
      [0, 1, 0],
    ];
    expect(operandCounts([sum, difference, third], second)).toEqual([2, 2, 2]);
  });
});

describe('a bias', () => {
  test.each([
    { transform: 'dct2', size: 8, inputWidth: 8 },
    { transform: 'dct4', size: 4, inputWidth: 12, pipeline: 0 },
    { transform: 'dst7', size: 4, standard: 'vvc', shift: 7, pipeline: 1 },
    { transform: 'mts', size: 4, shift: 3, inputWidth: 6, outputWidth: 9 },
  ])('changes no output of %j', async (options) => {
    const request = { ...options, target: 'gates', effort: 0 } as never;
    const { manifest, files } = await buildCore(request);
    const isBiased = manifest.files.some((file) => /'d\d+, ~\w+\[\d+\]/.test(files[file]));
    // Only in `mts` does a multiplexer lie between the sums and their rounding.
    expect(isBiased).toBe(options.transform !== 'mts');
    await cosimulate(request);
  });

  const plan = matrixPlan('dst7', codecMatrix('dst7', 4));

  test('is left out where no rounding adder takes it off', () => {
    const { biasing } = optimise(plan, { ...FOR_GATES, effort: 0 });
    expect(new Set(biasing.biases)).toEqual(new Set([0n]));
  });

  test('is refused if any wire has another', () => {
    const { graph, biasing } = optimise(withOutputStages(plan, 7), { ...FOR_GATES, effort: 0 });
    expect(biasing.biases.some((bias) => bias !== 0n)).toBe(true);
    for (let node = 1; node < graph.nodes.length; node++) {
      const biases = biasing.biases.with(node, biasing.biases[node] + 256n);
      expect(() => checkBiasing(graph, { ...biasing, biases })).toThrow(/bias of node/);
    }
  });
});

test('the search for gates saves gates and registers, and adds no adder or clock', () => {
  const plan = matrixPlan('dct2', transpose(codecMatrix('dct2', 8)));
  const [luts, gates] = [FOR_LUTS, FOR_GATES].map((options) => {
    const { graph, schedule } = optimise(plan, { ...options, pipeline: 2 });
    return {
      adders: adderCount(graph.nodes),
      latency: schedule.latency,
      gates: adderGates(graph, schedule.cycles),
      registers: datapathRegisterBits(graph, schedule),
    };
  });
  expect(gates.adders).toBeLessThanOrEqual(luts.adders);
  expect(gates.latency).toBeLessThanOrEqual(luts.latency);
  expect(gates.gates).toBeLessThan(luts.gates);
  expect(gates.registers).toBeLessThan(luts.registers);
});

test('--target gates takes the fewest gates in Yosys', async () => {
  const counts: number[] = [];
  for (const target of ['gates', 'ice40', 'xilinx7'] as const) {
    const request = { transform: 'dct2', size: 4, standard: 'vvc', pipeline: 0, target } as const;
    const { manifest, files } = await buildCore(request);
    const rtl = Object.fromEntries(manifest.files.map((file) => [file, files[file]]));
    counts.push((await synthesizeRtl({ top: manifest.top, rtl, target: 'gates' })).gates);
  }
  expect(counts[0]).toBeLessThan(Math.min(...counts.slice(1)));
});
