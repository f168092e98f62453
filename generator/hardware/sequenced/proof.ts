import { Algebra, assertSameFunction, type Expression, NOTHING } from '../../adders/graph/symbolic.js';
import { range } from '../../math/matrix.js';
import { countersOf, indexAt } from '../../plan/loops.js';
import { modeCount, type Plan } from '../../plan/plan.js';
import { beatsSpanned } from '../../plan/span.js';
import { slicesOf } from './multiplier.js';
import { type Datapath, type Multiply, type Program, stagesOf } from './program.js';

/** The programs of a core's units, in the order of the stream, with what they share. */
export interface Machine {
  /** What they compute. */
  plan: Plan;
  programs: Program[];
  datapath: Datapath;
  tables: number[][];
}

type Words = Map<number, Expression>;

/** One vector through one unit, clock by clock, on symbols. `history` is what the vector before left in the RAM. */
function execute(
  program: Program,
  { datapath, tables }: Machine,
  algebra: Algebra,
  inputs: Expression[],
  history: (address: number) => Expression,
): { outputs: Expression[]; words: Words } {
  const { multiplier } = datapath;
  const latency = stagesOf(datapath).write;
  const words: Words = new Map();
  const outputs: Expression[] = [];
  let flying: { lands: number; address: number; value: Expression }[] = [];
  let [clock, loaded] = [0, 0];
  let [weights, operands, latched]: [bigint[], Expression[], Expression] = [[], [], NOTHING];

  const land = (before: number): void => {
    for (const { lands, address, value } of flying) if (lands < before) words.set(address, value);
    flying = flying.filter(({ lands }) => lands >= before);
  };
  const read = (address: number, held = false): Expression => {
    const isClashing = flying[0]?.lands === clock && flying[0].address === address;
    if (isClashing || held === words.has(address))
      throw new Error(`word ${address} is not there at clock ${clock}`);
    return words.get(address) ?? history(address);
  };
  const multiply = (step: Multiply, counters: number[]): void => {
    const { onto, weight, negate, mode, write } = step;
    const factor = { zero: 0n, same: 1n, negated: -1n, shifted: 1n << BigInt(multiplier.sliceBits) }[onto];
    if (factor === 0n) [weights, operands] = [[], []];
    else if (factor !== 1n) weights = weights.map((one) => one * factor);
    if (weight !== 0) {
      const word = algebra.onlyIn(mode, read(indexAt(step.from, counters), step.held));
      const isProduct = typeof weight === 'object' && 'latched' in weight;
      // The slices of a latched word add up to it by the last.
      const slice = isProduct
        ? Number(weight.latched === 0)
        : typeof weight === 'number'
          ? weight
          : (slicesOf(BigInt(tables[weight.table][indexAt(weight.entry, counters)]), multiplier)[
              weight.slice
            ] ?? 0);
      weights.push(BigInt(negate ? -slice : slice));
      operands.push(isProduct ? algebra.product(word, latched) : word);
    }
    if (!write) return;
    const rounded = algebra.round(algebra.sum(weights, operands), write.shift, write.rounding);
    const value = write.clip === undefined ? rounded : algebra.saturate(rounded, write.clip);
    flying.push({ lands: clock + latency, address: indexAt(write.to, counters), value });
  };

  for (const { loops, steps, lift = 0 } of program) {
    land(Infinity);
    for (const counters of countersOf(loops)) {
      for (const step of steps) {
        land(++clock);
        if (step.action === 'multiply') multiply(step, counters);
        else if (step.action === 'load')
          words.set(indexAt(step.from, counters), algebra.sum([1n << BigInt(lift)], [inputs[loaded++]]));
        else if (step.action === 'unload') outputs.push(read(indexAt(step.from, counters)));
        else if (step.action === 'latch') latched = read(indexAt(step.from, counters));
      }
    }
  }
  if (loaded !== inputs.length) throw new Error(`a unit loads ${loaded} of ${inputs.length} words`);
  return { outputs, words };
}

/**
 * Throws unless the programs compute the plan, for every input and mode. Each run takes its history from the run before,
 * and a plan that spans so many vectors is whole after as many runs.
 */
export function provePrograms(machine: Machine): void {
  const { plan } = machine;
  const algebra = new Algebra(modeCount(plan));
  const inputs = range(plan.inputs).map((lane) => algebra.input(lane));
  const left: Words[] = machine.programs.map(() => new Map());
  const run = (): Expression[] =>
    machine.programs.reduce((vector, program, unit) => {
      const history = (address: number): Expression => algebra.delay(left[unit].get(address) ?? NOTHING);
      const { outputs, words } = execute(program, machine, algebra, vector, history);
      left[unit] = words;
      return outputs;
    }, inputs);
  const outputs = range(beatsSpanned(plan)).map(run).pop() as Expression[];
  assertSameFunction('sequencing', algebra.ofPlan(plan), algebra.keys(outputs));
}
