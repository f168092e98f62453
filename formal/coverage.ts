import type { Manifest } from '../generator/bundle/manifest.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import type { Design } from '../generator/plan/design.js';
import type { Finding } from './finding.js';

// What the proofs leave out of a core.

export const ARITHMETIC_CLAIM = 'The outputs equal the golden model for every input';

/** A core that shares its adders over time has no module that is the plan. */
export function sharedArithmetic({ top, rate }: Manifest): Finding {
  const form = !rate ? 'the 2-D engine' : rate.sequencers ? 'a sequenced core' : 'a folded core';
  return {
    kind: 'arithmetic',
    module: top,
    claim: ARITHMETIC_CLAIM,
    verdict: 'undecided',
    detail: `The proof covers parallel cores, and this is ${form}. "dctgen sim" checks its outputs, and --only handshake leaves this claim out.`,
  };
}

export function arithmeticLimits(design: Design, isAttempted: boolean): string[] {
  if (!isAttempted) return ['The arithmetic.'];
  return [
    ...(design.framing === 'blocks'
      ? ['The order in which the transposers give the samples, and the wiring between them and the kernels.']
      : []),
    'That the golden model is near the ideal transform. The error bound gives that distance.',
  ];
}

/** Claims that are only checked, and code that Yosys does not see. */
export function otherLimits(findings: Finding[], rtl: BundleFiles): string[] {
  const checked = findings.filter(({ verdict }) => verdict === 'checked');
  const conditional = Object.keys(rtl).filter((file) => /`ifn?def|translate_off/.test(rtl[file]));
  return [
    ...checked.map(({ module, depth }) => `That ${module} loses and makes up no beat after ${depth} clocks.`),
    ...conditional.map(
      (file) => `The code of ${file} that only a simulator sees. Yosys reads it with SYNTHESIS defined.`,
    ),
  ];
}
