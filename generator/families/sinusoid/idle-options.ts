import { idleNote } from '../../messages.js';
import { isOwnSeed } from '../options.js';
import type { Accuracy } from '../real-core.js';

/** What the search for a 1-D or 2-D core does not heed. */
export function idleSearchNotes({
  seed,
  terms,
  reversible,
  algorithm,
}: Accuracy & { algorithm?: string }): string[] {
  return [
    ...idleNote(isOwnSeed(seed) && terms === undefined, '--seed', 'only the search for --terms is random'),
    ...idleNote(
      !!reversible && algorithm === 'wang',
      '--algorithm wang',
      '--reversible always takes lifting steps',
    ),
  ];
}
