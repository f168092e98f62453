import type { Listing } from '../families/family.js';
import { blockListings } from '../families/sinusoid/separable.js';
import { FAMILIES, familiesOf } from '../spec/registry.js';

/** What can be generated: everything, or what applies to one transform or size. A size may be "WxH". */
export function list({ transform, size }: { transform?: string; size?: number | string } = {}): Listing[] {
  const families = transform === undefined ? FAMILIES : familiesOf(transform);
  return (typeof size === 'string' ? blockListings(size) : families.flatMap((family) => family.list(size)))
    .filter((listing) => transform === undefined || listing.transform.split(/,\s*/).includes(transform))
    .sort((a, b) => a.transform.localeCompare(b.transform, 'en'));
}
