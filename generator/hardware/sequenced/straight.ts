import { range } from '../../math/matrix.js';
import type { Index } from '../../plan/loops.js';
import type { Signal } from '../../plan/plan.js';
import { type Datapath, type Program, programClocks, stagesOf, type Step, walkBlock } from './program.js';
import { type Slicing, stepsOf, type Sum } from './steps.js';
import { operandsOf, type Task, type Tasks } from './sums.js';

// Any plan as straight-line programs: a step for each slice of each weight.

/** How far past a task that must wait the schedule looks for one that need not. */
const LOOKAHEAD = 256;

/** The tasks' steps, each task as early as its operands have landed. */
function scheduled(tasks: Task[], slicing: Slicing, latency: number): Step[] {
  const landed = new Map(tasks.map(({ result }) => [result, Infinity]));
  const queue = tasks.map((task) => ({ task, operands: operandsOf(task) })).reverse();
  const waiting: typeof queue = [];
  const steps: Step[] = [];
  let previous: Sum | undefined;
  while (waiting.length + queue.length > 0) {
    waiting.push(...queue.splice(Math.max(0, queue.length - LOOKAHEAD + waiting.length)).reverse());
    const next = waiting.findIndex(({ operands }) =>
      operands.every((word) => (landed.get(word) ?? 0) <= steps.length),
    );
    if (next < 0) {
      steps.push({ action: 'idle' });
      previous = undefined;
      continue;
    }
    const [{ task }] = waiting.splice(next, 1);
    for (const sum of task.sums) {
      for (const step of stepsOf(sum, slicing, previous)) steps.push(step);
      if (sum === task.sums[0]) landed.set(task.result, steps.length + latency);
      previous = sum;
    }
  }
  return steps;
}

/** Gives each signal a word from its write to its last read, and each history one of its own. */
function allocated(inputs: Signal[], steps: Step[], outputs: Signal[]): Program {
  const lastRead = new Map<Signal, number>();
  steps.forEach((step, clock) => step.action !== 'idle' && lastRead.set(step.from[0], clock));
  for (const output of outputs) lastRead.set(output, Infinity);

  const words = new Map(inputs.map((signal, word) => [signal, word]));
  const free = inputs.flatMap((signal, word) => (lastRead.has(signal) ? [] : word));
  let size = inputs.length;
  const wordOf = ([signal]: Index): Index => {
    if (signal === undefined) return [];
    if (!words.has(signal)) words.set(signal, (signal < 0 ? undefined : free.pop()) ?? size++);
    return [words.get(signal) as number];
  };
  const placed = steps.map((step, clock): Step => {
    if (step.action === 'idle') return step;
    const from = wordOf(step.from);
    if (step.from[0] >= 0 && lastRead.get(step.from[0]) === clock) free.push(from[0]);
    if (step.action !== 'multiply' || !step.write) return { ...step, from };
    return { ...step, from, write: { ...step.write, to: wordOf(step.write.to) } };
  });
  return [
    walkBlock('load', { loops: [], places: range(inputs.length).map((word) => [word]) }),
    ...(placed.length > 0 ? [{ name: 'compute', loops: [], steps: placed }] : []),
    walkBlock('unload', { loops: [], places: outputs.map((signal) => wordOf([signal])) }),
  ];
}

/** For a cut before each task, the signals that cross it. */
function crossings({ tasks, inputs, outputs }: Tasks): (cut: number) => Signal[] {
  const lastRead = new Map<Signal, number>();
  tasks.forEach((task, index) => operandsOf(task).forEach((signal) => lastRead.set(signal, index)));
  for (const output of outputs) lastRead.set(output, Infinity);
  return (cut) => {
    const made = [...range(inputs), ...tasks.slice(0, cut).map(({ result }) => result)];
    const needed = made.filter((signal) => (lastRead.get(signal) ?? -1) >= cut);
    // One word at least must carry the vector's turn and its tuser.
    return needed.length > 0 ? needed : made.slice(-1);
  };
}

/** The programs of the fewest units in a row that take at most `clocks` each; none if `most` units are too slow. */
export function straightPrograms(
  all: Tasks,
  slicing: Slicing,
  datapath: Datapath,
  { clocks, most }: { clocks: number; most: number },
): Program[] | undefined {
  const { tasks } = all;
  const crossing = crossings(all);
  const latency = stagesOf(datapath).write;
  const programs: Program[] = [];
  let [start, inputs, share] = [0, range(all.inputs), tasks.length];
  while (programs.length < most) {
    const end = Math.min(tasks.length, start + share);
    const outputs = end === tasks.length ? all.outputs : crossing(end);
    const program = allocated(inputs, scheduled(tasks.slice(start, end), slicing, latency), outputs);
    const own = programClocks(program, datapath);
    if (own > clocks) {
      if (end - start <= 1 || own > clocks * (most - programs.length)) return undefined;
      share = Math.max(1, Math.min(end - start - 1, Math.floor(((end - start) * clocks) / own)));
      continue;
    }
    programs.push(program);
    if (end === tasks.length) return programs;
    // The next tasks may be shorter.
    [start, inputs, share] = [end, outputs, Math.ceil(1.5 * share)];
  }
  return undefined;
}
