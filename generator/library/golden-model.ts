import type { Reference } from '../plan/beat.js';
import { referenceOf } from '../plan/design.js';
import { openSpec } from '../spec/open.js';
import type { Spec } from '../spec/spec.js';
import { checkBeats } from './simulation-input.js';

/** The bit-exact model of a spec.json, or of its content: beats in, beats out, from reset. */
export function goldenModel(spec: string | Spec): Reference {
  const { design } = openSpec(spec);
  const reference = referenceOf(design);
  if (design.framing !== 'vectors') return reference;
  return (beats) => {
    checkBeats(beats, { lanes: design.plan.inputs, width: design.inputWidth });
    return reference(beats);
  };
}
