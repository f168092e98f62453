import { expect, test, vi } from 'vitest';
import * as demand from '../../../generator/hardware/serial/demand.js';
import { arithmeticOf } from '../../../generator/adders/arithmetic.js';
import { FOLDING_FABRICS } from '../../../generator/hardware/fabric.js';
import { aged, LOW, mapCell } from '../../../generator/hardware/serial/circuit.js';
import { fold } from '../../../generator/hardware/serial/fold.js';
import { withPolarity } from '../../../generator/hardware/serial/polarity.js';
import { proveFolding } from '../../../generator/hardware/serial/proof.js';
import { retimed } from '../../../generator/hardware/serial/retime.js';
import { range } from '../../../generator/math/matrix.js';
import { modalPlan } from '../../../generator/plan/modes.js';

/** Rounding, saturation, history, selection and a product, between corner turns. */
const plan = modalPlan(4, ['one', 'other'], (builder, inputs) => {
  const [a, b] = builder.matrix(
    'mix',
    [
      [3, -5, 1, 0],
      [9, 0, -2, 7],
    ],
    inputs,
  );
  const [rounded] = builder.round('rounded', 5, 'half-even', [a]);
  const [clipped] = builder.saturate('clipped', 4, [b]);
  return [
    builder.product('product', rounded, clipped),
    ...builder.select('chosen', [[a], builder.delay('late', [b])]),
    rounded,
  ];
});
const { graph } = arithmeticOf(plan, { inputWidth: 6, objective: 'area', effort: 0 }, true);
const request = {
  graph,
  input: { lanes: 1, width: 6 },
  output: { lanes: 1, width: 12 },
  clocks: 4,
  spacing: 1,
  fabric: FOLDING_FABRICS.ice40,
};
const timed = retimed(fold(request), 2, 1);
const circuit = { ...timed, ...withPolarity(timed, 1) };

function isProven(changed) {
  try {
    proveFolding(request, changed);
    return true;
  } catch (error) {
    expect(error.message).toMatch(/^folding/);
    return false;
  }
}

/** The names of the cells, among those that `change` changes, whose fault the proof does not find. */
function survivors(change) {
  const changed = range(circuit.cells.length).filter(
    (index) => JSON.stringify(change(circuit.cells[index])) !== JSON.stringify(circuit.cells[index]),
  );
  expect(changed.length).toBeGreaterThan(5);
  return changed
    .filter((index) =>
      isProven({ ...circuit, cells: circuit.cells.with(index, change(circuit.cells[index])) }),
    )
    .map((index) => circuit.cells[index].name);
}

test('the folded circuit is proven', () => {
  expect(isProven(circuit)).toBe(true);
});

test('a cell that reads a clock late is found', () => {
  expect(survivors((cell) => mapCell(cell, (leaf) => (leaf.is === 'tap' ? aged(leaf, 1) : leaf)))).toEqual(
    [],
  );
});

test('a mask or a clear that comes a clock late is found', () => {
  // A sign bit is the same a clock later, and its row is masked until then.
  expect(survivors((cell) => mapCell(cell, (leaf) => (leaf.is === 'timing' ? aged(leaf, 1) : leaf)))).toEqual(
    ['product_0_bit3'],
  );
});

test('a carry that runs on from the word before, or starts wrong, is found', () => {
  expect(survivors((cell) => ({ ...cell, sum: cell.sum && { ...cell.sum, last: LOW } }))).toEqual([]);
  expect(
    survivors((cell) => ({ ...cell, sum: cell.sum && { ...cell.sum, carry: !cell.sum.carry } })),
  ).toEqual([]);
});

test('a word that is too short for its range is found', () => {
  const ranges = graph.ranges.map(({ low, high }) => ({ low: low << 8n, high: high << 8n }));
  expect(() => proveFolding({ ...request, graph: { ...graph, ranges } }, circuit)).toThrow('overflows');
});

test('a fault in what the proof shares with the builder is found', () => {
  const refold = () => proveFolding(request, retimed(fold(request), 2, 1));
  const { roundingSum, resultsOf } = demand;
  vi.spyOn(demand, 'roundingSum').mockImplementation((node) => ({ ...roundingSum(node), addend: 0n }));
  expect(refold).toThrow('misrounds');
  vi.restoreAllMocks();
  vi.spyOn(demand, 'resultsOf').mockImplementation((...given) => ({
    ...resultsOf(...given),
    terms: resultsOf(...given).terms.toReversed(),
  }));
  expect(refold).toThrow('changes output');
  vi.restoreAllMocks();
});
