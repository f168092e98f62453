import { sideBySide } from '../adders/graph/copies.js';
import { minBy } from '../math/matrix.js';
import type { Beat } from '../plan/beat.js';
import type { Kernel } from '../plan/design.js';
import { weightCounts } from '../plan/operation-count.js';
import type { Form, KernelSlot } from './form.js';
import { graphOf, type HardwareSettings } from './parallel/kernel.js';
import { sequencedForm } from './sequenced/form.js';
import { graphForms } from './serial/forms.js';
import type { Part } from './stream/part.js';
import { outputWidthOf } from './verilog/module.js';

export interface FoldedKernel extends Pick<Form, 'clocks' | 'digit' | 'sequencer'> {
  parts: Part[];
  extremes: Beat[][];
}

/** The optimiser takes seconds from this many signed digits in a plan's weights. */
const SLOW_DIGITS = 8000;
/** A large graph has an adder for every five such digits or fewer, and each takes 2 LUTs and a flip-flop at least. */
const LEAST_AREA_PER_DIGIT = 0.5;

/** The parts that compute `copies` of a kernel at a rate: its smallest form, be it parallel, digit-serial or sequenced. */
export function smallestForm(
  kernel: Kernel,
  copies: number,
  slot: KernelSlot,
  settings: HardwareSettings,
): FoldedKernel {
  const program = copies === 1 ? sequencedForm(kernel, slot, settings) : undefined;
  const { digits } = weightCounts(kernel.plan);
  if (program && digits > SLOW_DIGITS && program.area < LEAST_AREA_PER_DIGIT * digits)
    return { ...program, parts: program.parts(), extremes: program.extremes?.() ?? [] };
  const { graph, extremes } = graphOf(kernel, settings);
  const forms = [
    ...graphForms(copies === 1 ? graph : sideBySide(graph, copies), kernel, slot, settings),
    ...(program ? [program] : []),
  ];
  const form = minBy(forms, ({ area }) => area);
  return { ...form, parts: form.parts(outputWidthOf(graph, kernel)), extremes };
}
