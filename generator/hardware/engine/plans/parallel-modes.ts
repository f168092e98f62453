import { largest, range } from '../../../math/matrix.js';
import { oddSizes } from '../../../plan/engine/dct2-nest.js';
import type { Rescaling } from '../../../plan/engine/factors.js';
import type { SideRule } from '../../../plan/engine/transform.js';
import type { Pass, PassKernel } from '../pass.js';
import { oddPhases } from './odd-part.js';

/** One step of one kernel. */
export interface CoreMode {
  name: string;
  kernel: PassKernel;
  step: number;
  /** Only on a kernel's last step is its result whole. */
  isLast: boolean;
  /** The rounding between the factors of an approximated kernel. */
  between?: Rescaling;
}

export interface CoreModes {
  /** The steps of each kernel in turn, then the last steps that round otherwise for a side that is `alone`. */
  modes: CoreMode[];
  /** The steps that each kernel takes. */
  steps: number[];
  /** The mode of each of a rule's steps. */
  programOf(rule: SideRule): number[];
}

export const usesNest = ({ type, band }: PassKernel): boolean => type === 'dct2' || band !== undefined;

export const isRuleOf = (kernel: PassKernel, { type, size }: SideRule): boolean =>
  kernel.type === type && kernel.size === size;

/** The rule that a kernel follows unless it is `alone`. A side of 1 has no other. */
export function usualRule({ rules }: Pass, kernel: PassKernel): SideRule {
  const own = rules.filter((rule) => isRuleOf(kernel, rule));
  return own.find(({ alone }) => !alone) ?? own[0];
}

export function coreModes(pass: Pass): CoreModes {
  const { kernels, rules } = pass;
  const betweenOf = ({ core, band }: SideRule): Rescaling | undefined =>
    band && (pass.arithmetic.inverse ? core : band);
  const steps = kernels.map((kernel) =>
    largest(usesNest(kernel) ? oddSizes(kernel.size).map((size) => oddPhases(size, pass)) : [], 1),
  );
  const usual = kernels.flatMap((kernel, index) =>
    range(steps[index]).map((step): CoreMode => {
      const name = `${kernel.type} ${kernel.size}${step > 0 ? `, step ${step}` : ''}`;
      const between = betweenOf(usualRule(pass, kernel));
      return { name, kernel, step, isLast: step === steps[index] - 1, between };
    }),
  );
  const suits = (mode: CoreMode, rule: SideRule): boolean =>
    isRuleOf(mode.kernel, rule) && (!mode.isLast || mode.between?.shift === betweenOf(rule)?.shift);
  const alone = rules.flatMap((rule) =>
    usual
      .filter((mode) => isRuleOf(mode.kernel, rule) && !suits(mode, rule))
      .map((mode) => ({ ...mode, name: `${mode.name}, alone`, between: betweenOf(rule) })),
  );
  const modes = [...usual, ...alone];
  return { modes, steps, programOf: (rule) => range(modes.length).filter((at) => suits(modes[at], rule)) };
}
