import { readFileSync } from 'node:fs';
import { runYosys, type YosysSource } from '../../fpga/yosys.js';
import type { Job } from '../../sim/job.js';
import { type Bit, type Cone, type Logic, not } from './logic.js';

/** Is `broken` low on every clock after one of `reset`, whatever the registers held before? */
export interface Query {
  logic: Logic;
  cone: Cone;
  reset: Bit;
  broken: Bit;
  /** The longest induction to try, or the clocks to check if it is `bounded`. */
  steps: number;
  bounded: boolean;
}

/** For each clock, inputs by name. The first also has the registers. */
export type Trace = Map<string, boolean>[];

export interface Answer {
  proven: boolean;
  /** The clocks after the reset that are free of faults. With a proof, the length of the induction. */
  clocks: number;
  trace?: Trace;
}

/** For one call of the solver. The embedded Yosys has no timer, so there the steps are the only limit. */
const SECONDS = 15;

function rtlil({ logic, cone, reset, broken }: Query): string {
  const { inputs, registers, next, gates } = cone;
  const signals = new Map<Bit, string>([
    [0, "1'0"],
    [1, "1'1"],
  ]);
  inputs.forEach((node, index) => signals.set(2 * node, `\\free [${index}]`));
  registers.forEach((node, index) => signals.set(2 * node, `\\state [${index}]`));
  const lines = [
    'module \\query',
    `wire width ${inputs.length + 1} input 1 \\free`,
    `wire width ${registers.length + 1} \\state`,
    'wire \\reset',
    'wire \\holds',
  ];
  const gate = (bit: Bit, type: string, operands: Bit[]): string => {
    const connections = operands.map((operand, index) => `connect \\${'AB'[index]} ${signal(operand)}`);
    lines.push(`wire $w${bit}`, `cell ${type} $c${bit}`, ...connections, `connect \\Y $w${bit}`, 'end');
    signals.set(bit, `$w${bit}`);
    return `$w${bit}`;
  };
  const signal = (bit: Bit): string => signals.get(bit) ?? gate(bit, '$_NOT_', [not(bit)]);
  for (const node of gates) gate(2 * node, '$_AND_', [logic.left[node], logic.right[node]]);
  const [resets, holds, ...nexts] = [reset, not(broken), ...next, 0].map(signal);
  return [
    ...lines,
    'cell $ff $registers',
    `parameter \\WIDTH ${nexts.length}`,
    `connect \\D { ${nexts.reverse().join(' ')} }`,
    'connect \\Q \\state',
    'end',
    `connect \\reset ${resets}`,
    `connect \\holds ${holds}`,
    'end\n',
  ].join('\n');
}

function traceOf({ logic, cone }: Query, log: string): Trace {
  const trace: Trace = [];
  for (const [, time, wire, bits] of log.matchAll(/^ *(\d+) +\\(free|state) .* ([01]+) *$/gm)) {
    if (wire === 'state' && time !== '1') continue;
    const values = (trace[Number(time) - 1] ??= new Map());
    (wire === 'free' ? cone.inputs : cone.registers).forEach((node, index) => {
      const name = logic.names.get(node);
      if (name) values.set(name, bits.at(-1 - index) === '1');
    });
  }
  return trace;
}

function answerOf(query: Query, log: string): Answer {
  const clocks = log.match(/^Base case for induction length \d+ proven\./gm)?.length ?? 0;
  const failure = log.indexOf('model found for base case: FAIL!');
  if (failure >= 0) return { proven: false, clocks, trace: traceOf(query, log.slice(failure)) };
  return { proven: log.includes('Induction step proven: SUCCESS!'), clocks };
}

/** Puts the queries to Yosys's `sat -tempinduct`, in one run. */
export async function induct(job: Job, yosys: YosysSource, queries: Query[]): Promise<Answer[]> {
  if (queries.length === 0) return [];
  const files = Object.fromEntries(queries.map((query, index) => [`query${index}.il`, rtlil(query)]));
  const script = queries.flatMap(({ steps, bounded }, index) => [
    'design -reset',
    `read_rtlil query${index}.il`,
    `tee -q -o query${index}.log sat -tempinduct${bounded ? '-baseonly' : ''} -seq 1 -set-at 1 reset 1 -prove holds 1` +
      ` -maxsteps ${steps}${yosys === 'path' ? ` -timeout ${SECONDS}` : ''} -show free -show state`,
  ]);
  await runYosys(job, yosys, files, script);
  return queries.map((query, index) => answerOf(query, readFileSync(job.path(`query${index}.log`), 'utf8')));
}
