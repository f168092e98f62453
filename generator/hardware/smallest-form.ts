import type { Arithmetic } from '../adders/arithmetic.js';
import { sideBySide } from '../adders/graph/copies.js';
import { minBy } from '../math/matrix.js';
import type { Beat } from '../plan/beat.js';
import type { Kernel } from '../plan/design.js';
import { weightCounts } from '../plan/operation-count.js';
import { type Fabric, FOLDING_FABRICS } from './fabric.js';
import type { Form, KernelSlot } from './form.js';
import { graphOf, type HardwareSettings, serialGraphOf } from './parallel/kernel.js';
import { sequencedForm } from './sequenced/form.js';
import { graphForms } from './serial/forms.js';
import type { Part } from './stream/part.js';
import { outputWidthOf } from './verilog/module.js';

export interface FoldedKernel extends Pick<Form, 'area' | 'clocks' | 'digit' | 'sequencer'> {
  parts: Part[];
  extremes: Beat[][];
}

/** The optimiser takes seconds from this many signed digits in a plan's weights. */
const SLOW_DIGITS = 8000;
/** From this many it takes minutes and gigabytes, and is not asked if a program meets the rate. */
const HOPELESS_DIGITS = 100_000;
/** A large graph has an adder for every so many digits, or fewer. */
const MOST_DIGITS_PER_ADDER = 5;

/** Whether the optimiser would be slow, and is not needed to see that a program of this area is the better form. */
function outdoesAnyGraph(area: number, { plan, inputWidth }: Kernel, { flipFlop }: Fabric): boolean {
  const { digits } = weightCounts(plan);
  // An adder takes 2 LUTs and a flip-flop at least, and a graph's ports hold a vector on each side.
  const least =
    (digits / MOST_DIGITS_PER_ADDER) * (2 + flipFlop) +
    (plan.inputs + plan.outputs.length) * inputWidth * flipFlop;
  return digits > HOPELESS_DIGITS || (digits > SLOW_DIGITS && area < least);
}

/** The parts that compute `copies` of a kernel at a rate: its smallest form, be it parallel, digit-serial or sequenced. */
export function smallestForm(
  kernel: Kernel,
  copies: number,
  slot: KernelSlot,
  settings: HardwareSettings,
): FoldedKernel {
  const program = copies === 1 ? sequencedForm(kernel, slot, settings) : undefined;
  if (program && outdoesAnyGraph(program.area, kernel, FOLDING_FABRICS[settings.target]))
    return { ...program, parts: program.parts(), extremes: program.extremes?.() ?? [] };
  const smallestOn = ({ graph, extremes }: Arithmetic): Arithmetic & { form: Form } => {
    const forms = [
      ...graphForms(copies === 1 ? graph : sideBySide(graph, copies), kernel, slot, settings),
      ...(program ? [program] : []),
    ];
    const limit = Math.max(settings.maxDepth ?? Infinity, minBy(forms, ({ depth }) => depth).depth);
    const form = minBy(
      forms.filter(({ depth }) => depth <= limit),
      ({ area }) => area,
    );
    return { form, graph, extremes };
  };
  // A parallel form wins seldom where there is time for another, and then gets a graph that was made for it.
  const folded = slot.clocks > 1 ? smallestOn(serialGraphOf(kernel, settings)) : undefined;
  const isFolded = folded && (folded.form.digit ?? folded.form.sequencer) !== undefined;
  const { form, graph, extremes } = isFolded ? folded : smallestOn(graphOf(kernel, settings));
  return { ...form, parts: form.parts(outputWidthOf(graph, kernel)), extremes };
}
