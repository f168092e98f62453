import type { Listing } from '../families/family.js';
import { FAMILIES, familiesOf } from '../spec/registry.js';

/** What can be generated: everything, or what applies to one transform or size. */
export function list({ transform, size }: { transform?: string; size?: number } = {}): Listing[] {
  return (transform === undefined ? FAMILIES : familiesOf(transform))
    .flatMap((family) => family.list(size))
    .filter((listing) => transform === undefined || listing.transform.split(/,\s*/).includes(transform))
    .sort((a, b) => a.transform.localeCompare(b.transform, 'en'));
}
