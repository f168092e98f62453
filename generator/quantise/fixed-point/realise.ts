import { fractionBits, significantBits } from '../../math/dyadic.js';
import { largest, type Matrix, pick, range } from '../../math/matrix.js';
import type { Rounding } from '../../math/rounding.js';
import { buildPlan, PlanBuilder } from '../../plan/builder.js';
import type { Wiring } from '../../plan/flow.js';
import { interpret, type MatrixStage, modeCount, type Plan, type Signal, ZERO } from '../../plan/plan.js';
import { type Format, fractionsOf } from './format.js';

/** The real number signal / 2^scale. */
interface Fixed {
  signal: Signal;
  scale: number;
}

const NOTHING: Fixed = { signal: ZERO, scale: -Infinity };
const LONGEST_SHIFT = 52;

/** The real plan with a weight per edge in place of its matrices' entries. */
export function withWeights({ plan, starts, stages }: Wiring, weights: Float64Array): Plan {
  let signal = plan.inputs;
  return {
    ...plan,
    stages: plan.stages.map((stage, index) => {
      while (stages[signal] < index) signal++;
      if (stage.kind !== 'matrix') return stage;
      let edge = starts[signal];
      const matrix = stage.matrix.map((row) =>
        row.map((entry, column) => (entry === 0 || stage.inputs[column] === ZERO ? 0 : weights[edge++] + 0)),
      );
      return { ...stage, matrix };
    }),
  };
}

/** Appends zero bits, which costs no logic. */
function widen(builder: PlanBuilder, name: string, value: Fixed, scale: number): Signal {
  let { signal } = value;
  for (let bits = signal === ZERO ? 0 : scale - value.scale; bits > 0; bits -= LONGEST_SHIFT) {
    signal = builder.combine(name, [2 ** Math.min(bits, LONGEST_SHIFT)], [signal]);
  }
  return signal;
}

/** Rounds each value to its scale, with one stage for all that lose equally many bits. */
function narrow(
  builder: PlanBuilder,
  name: string,
  rounding: Rounding,
  values: Fixed[],
  scales: number[],
): Fixed[] {
  const lost = values.map(({ scale }, lane) => scale - scales[lane]);
  const results = [...values];
  for (const shift of new Set(lost.filter((bits) => bits > 0))) {
    const lanes = range(values.length).filter((lane) => lost[lane] === shift);
    const inputs = lanes.map((lane) => values[lane].signal);
    builder.round(name, shift, rounding, inputs).forEach((signal, at) => {
      results[lanes[at]] = { signal, scale: scales[lanes[at]] };
    });
  }
  return results;
}

function multiply(builder: PlanBuilder, { name, matrix }: MatrixStage, operands: Fixed[]): Fixed[] {
  const columns = range(operands.length).filter(
    (column) => operands[column].signal !== ZERO && matrix.some((row) => row[column] !== 0),
  );
  const rows = matrix.map((row) => pick(row, columns));
  const live = range(rows.length).filter((lane) => rows[lane].some((entry) => entry !== 0));
  const integers = (scales: number[]): { entries: Matrix; rowScales: number[] } => {
    const rowScales = live.map((lane) =>
      Math.max(...rows[lane].map((entry, at) => fractionBits(entry) + scales[at])),
    );
    const entries = live.map((lane, index) =>
      rows[lane].map((entry, at) => (entry === 0 ? 0 : entry * 2 ** (rowScales[index] - scales[at]))),
    );
    return { entries, rowScales };
  };
  let scales = columns.map((column) => operands[column].scale);
  let scaled = integers(scales);
  // Scaling its columns unequally would hide a matrix's symmetries from the optimiser.
  const multiplying = rows.filter((row) => row.some((entry) => significantBits(entry) > 1));
  if (multiplying.length > 1 || !scaled.entries.every((row) => row.every(Number.isSafeInteger))) {
    const common = largest(scales, -Infinity);
    scales = scales.map(() => common);
    scaled = integers(scales);
  }
  const inputs = columns.map((column, at) => widen(builder, name, operands[column], scales[at]));
  const results = rows.map(() => NOTHING);
  // A row that only passes one input on needs no stage.
  const computed = range(live.length).filter((index) => {
    const terms = scaled.entries[index].filter((entry) => entry !== 0);
    if (terms.length > 1 || terms[0] !== 1) return true;
    results[live[index]] = {
      signal: inputs[scaled.entries[index].indexOf(1)],
      scale: scaled.rowScales[index],
    };
    return false;
  });
  if (computed.length === 0) return results;
  builder.matrix(name, pick(scaled.entries, computed), inputs).forEach((signal, at) => {
    results[live[computed[at]]] = { signal, scale: scaled.rowScales[computed[at]] };
  });
  return results;
}

function select(builder: PlanBuilder, name: string, operands: Fixed[]): Fixed[] {
  const modes = range(modeCount(builder));
  const lanes = operands.length / modes.length;
  const scales = range(lanes).map((lane) =>
    Math.max(...modes.map((mode) => operands[mode * lanes + lane].scale)),
  );
  const cases = modes.map((mode) =>
    scales.map((scale, lane) => widen(builder, name, operands[mode * lanes + lane], scale)),
  );
  return builder
    .select(name, cases)
    .map((signal, lane) => (scales[lane] === -Infinity ? NOTHING : { signal, scale: scales[lane] }));
}

function delay(builder: PlanBuilder, name: string, operands: Fixed[]): Fixed[] {
  const inputs = operands.map(({ signal }) => signal);
  const signals = builder.delay(name, inputs);
  return operands.map((value, lane) =>
    value.signal === ZERO ? NOTHING : { ...value, signal: signals[lane] },
  );
}

/** The integer plan of a format. Its outputs are those of the real plan over 2^shift. */
export function realise(wiring: Wiring, format: Format, shift: number): Plan {
  const plan = withWeights(wiring, format.weights);
  const { exact, kept } = fractionsOf(wiring, format);
  return buildPlan(
    plan.inputs,
    (builder, inputs) => {
      let defined = 0;
      const limited = (name: string, values: Fixed[]): Fixed[] => {
        const signals = values.map(() => defined++);
        const scales = signals.map((signal) => (kept[signal] < exact[signal] ? kept[signal] : Infinity));
        return narrow(builder, name, 'odd', values, scales);
      };
      const lanes = inputs.map((signal) => ({ signal, scale: 0 }));
      const outputs = interpret(plan, limited('trimmed', lanes), NOTHING, (stage, operands) => {
        const { name, kind } = stage;
        if (kind === 'matrix') return limited(name, multiply(builder, stage, operands));
        if (kind === 'select') return limited(name, select(builder, name, operands));
        if (kind === 'delay') return limited(name, delay(builder, name, operands));
        throw new Error(`stage ${name}: a real plan cannot have a ${kind} stage`);
      });
      const scales = outputs.map(() => -shift);
      return narrow(builder, 'rounded', format.rounding, outputs, scales).map((value) =>
        widen(builder, 'rounded', value, -shift),
      );
    },
    plan.modes,
  );
}
