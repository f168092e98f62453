import { hasRate } from '../hardware/hardware.js';
import type { Reference } from '../plan/beat.js';
import { referenceOf } from '../plan/design.js';
import { ownPacking, portStream } from '../plan/packing.js';
import { inputCoding } from '../plan/sample-format.js';
import { openSpec } from '../spec/open.js';
import type { Spec } from '../spec/spec.js';
import { checkBeats } from './simulation-input.js';

/**
 * The bit-exact model of a spec.json, or of its content: beats in, beats out, from reset. The model of a folded core
 * takes the beats of its ports, or whole vectors or rows, and answers in kind. Lanes hold the ports' codes.
 */
export function goldenModel(saved: string | Spec): Reference {
  const { spec, design } = openSpec(saved);
  const whole = referenceOf(design);
  if (design.framing === 'tagged-blocks') return whole;
  const { input, output } = ownPacking(design);
  const lanes = { input: spec.lanes ?? input.lanes, output: spec.lanes ?? output.lanes };
  const isFolded = hasRate(spec);
  return (beats) => {
    const isPacked = isFolded && beats[0]?.lanes.length === lanes.input;
    if (isFolded || design.framing === 'vectors' || design.inputFormat)
      checkBeats(beats, { lanes: isPacked ? lanes.input : input.lanes, ...inputCoding(design) });
    return isPacked ? portStream(design, lanes).reference(beats) : whole(beats);
  };
}
