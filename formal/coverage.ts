import type { Manifest } from '../generator/bundle/manifest.js';
import type { Design } from '../generator/plan/design.js';
import type { Finding } from './finding.js';

// What the arithmetic proofs leave out of a core.

export const ARITHMETIC_CLAIM = "The outputs are the plan's for every input";

/** A core that shares its adders over time has no module that is the plan. */
export function sharedArithmetic({ top, rate }: Manifest): Finding {
  const form = !rate ? 'the 2-D engine' : rate.sequencers ? 'a sequenced core' : 'a folded core';
  return {
    kind: 'arithmetic',
    module: top,
    claim: ARITHMETIC_CLAIM,
    verdict: 'undecided',
    detail: `The proof covers parallel cores, and this is ${form}. "dctgen sim" checks its outputs.`,
  };
}

export function arithmeticLimits(design: Design, isAttempted: boolean): string[] {
  if (!isAttempted) return [];
  return [
    ...(design.framing === 'blocks'
      ? [
          'The way of the samples between the ports and the two kernels: the order in which the transposers give ' +
            'them, and the bits that are cut or added there. Only simulation checks that.',
        ]
      : []),
    "That the plan is near the ideal transform. The plan is spec.json's integer arithmetic, and its distance is the error bound.",
  ];
}
