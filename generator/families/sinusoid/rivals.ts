import { algorithmsFor, commonAlgorithms, isWellConditioned } from '../../algorithms/catalogue.js';
import type { Sinusoid } from '../../math/sinusoids.js';
import type { Rivals } from '../family.js';
import { type Accuracy, SHARED_INVERSE } from '../real-core.js';

/** What the default of `--terms` passes over, for a 1-D or 2-D core with sides of these lengths. */
export function termRivals(
  kind: Sinusoid,
  lengths: number[],
  { terms, reversible, algorithm }: Accuracy & { algorithm?: string },
): Rivals | undefined {
  if (terms === undefined || reversible || algorithm) return undefined;
  const isLifted = lengths.some((length) => algorithmsFor(kind, length).includes('lifting'));
  const passedOver = commonAlgorithms(kind, lengths).filter((name) =>
    isLifted ? name !== 'lifting' : !isWellConditioned(name),
  );
  return {
    promise: isLifted
      ? SHARED_INVERSE
      : 'takes an algorithm that does not magnify the error of its few terms',
    changes: [...passedOver.map((name) => ({ algorithm: name })), { terms: undefined }],
  };
}
