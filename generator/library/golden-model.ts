import type { Reference } from '../plan/beat.js';
import { referenceOf } from '../plan/design.js';
import { designOf, loadSpec, type Spec } from '../spec/request.js';
import { checkBeats } from './simulation-input.js';

/** The bit-exact model of a spec.json, or of its content: beats in, beats out, from reset. */
export function goldenModel(spec: string | Spec): Reference {
  const design = designOf(loadSpec(spec));
  const reference = referenceOf(design);
  if (design.kind === 'engine') return reference;
  return (beats) => {
    checkBeats(beats, { lanes: design.plan.inputs, width: design.inputWidth });
    return reference(beats);
  };
}
