import { expect } from 'vitest';
import type { Network, NetworkTerm, SolveOptions } from '../../../generator/adders/matrix/network.js';
import { solveMatrix } from '../../../generator/adders/matrix/solve.js';
import { type Matrix, range, tabulate } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';

/** Runs the adders on integers, as the hardware would: a right shift drops bits. */
function evaluate(network: Network, inputs: bigint[]) {
  const nodes = [...inputs];
  const read = (term: NetworkTerm | null) =>
    term ? (nodes[term.node] << BigInt(term.shift)) * (term.negative ? -1n : 1n) : 0n;
  for (const { left, right } of network.adders) nodes.push(read(left) + read(right));
  return network.outputs.map(read);
}

/** Solves, and checks the network against the plain product on random vectors. */
export function solved(matrix: Matrix, options: Partial<SolveOptions> = {}, depthLimit = Infinity) {
  const network = solveMatrix(
    matrix,
    { objective: 'area', effort: 1, inputWidth: 16, ...options },
    depthLimit,
  );
  const random = new Random(7);
  for (let trial = 0; trial < 3; trial++) {
    const inputs = matrix[0].map(() => random.signed(64));
    const product = matrix.map((row) =>
      row.reduce((total, entry, j) => total + BigInt(entry) * inputs[j], 0n),
    );
    expect(evaluate(network, inputs)).toEqual(product);
  }
  return network;
}

export function randomMatrix(random: Random, rows: number, columns: number, bits: number) {
  return tabulate(rows, columns, () => Math.max(-Number.MAX_SAFE_INTEGER, Number(random.signed(bits))));
}

/** The rows and columns in another order, with other signs. */
export function disguised(random: Random, matrix: Matrix) {
  const [rows, columns] = [matrix.length, matrix[0].length].map((count) =>
    random.shuffled(range(count)).map((line) => ({ line, sign: random.pick([1, -1]) })),
  );
  return tabulate(
    rows.length,
    columns.length,
    (i, j) => matrix[rows[i].line][columns[j].line] * rows[i].sign * columns[j].sign,
  );
}

/** A random matrix that is unchanged by one step along the given cycles; a negative length returns negated. */
export function planted(random: Random, rowCycles: number[], columnCycles: number[], bits: number) {
  const stepsOf = (cycles: number[]) => {
    const steps: { next: number; sign: number }[] = [];
    for (const cycle of cycles) {
      const [start, length] = [steps.length, Math.abs(cycle)];
      for (const place of range(length)) {
        steps.push({ next: start + ((place + 1) % length), sign: place === 0 ? Math.sign(cycle) : 1 });
      }
    }
    return steps;
  };
  const [rows, columns] = [stepsOf(rowCycles), stepsOf(columnCycles)];
  const matrix = randomMatrix(random, rows.length, columns.length, bits);
  const fill = (row: number, column: number, value: number) => {
    let [i, j, entry] = [row, column, value];
    do {
      matrix[i][j] = entry + 0;
      [i, j, entry] = [rows[i].next, columns[j].next, entry * rows[i].sign * columns[j].sign];
    } while (i !== row || j !== column);
    return entry === value;
  };
  matrix.forEach((entries, row) =>
    entries.forEach((_, column) => fill(row, column, matrix[row][column]) || fill(row, column, 0)),
  );
  return disguised(random, matrix);
}
