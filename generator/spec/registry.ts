import type { z } from 'zod';
import { Refusal } from '../errors.js';
import { family as codec } from '../families/codec/codec.js';
import { family as mts2d } from '../families/codec/mts2d.js';
import type { Family } from '../families/family.js';
import { family as dctplus } from '../families/graph/dctplus.js';
import { family as filter } from '../families/graph/filter.js';
import { family as codebook } from '../families/graph/gft-codebook.js';
import { family as gft } from '../families/graph/gft.js';
import { family as lgft } from '../families/graph/lgft.js';
import { family as txcost } from '../families/graph/txcost.js';
import { family as cmfb } from '../families/lapped/cmfb.js';
import { family as lot } from '../families/lapped/lot.js';
import { family as mdct } from '../families/lapped/mdct.js';
import { family as matrix } from '../families/matrix/matrix.js';
import { family as separable } from '../families/sinusoid/separable.js';
import { family as sinusoid } from '../families/sinusoid/sinusoid.js';
import { shown, suggestion } from '../messages.js';

/** Where families share a transform's name, the first that claims a request takes it. */
const REGISTERED = [
  codec,
  separable,
  sinusoid,
  mts2d,
  lot,
  cmfb,
  mdct,
  matrix,
  gft,
  codebook,
  dctplus,
  lgft,
  filter,
  txcost,
] as const;

export type RegisteredFamily = (typeof REGISTERED)[number];
export const FAMILIES: readonly Family[] = REGISTERED;

export function transformsOf(family: Family): string[] {
  const names = family.options.shape.transform as z.ZodEnum | z.ZodLiteral<string>;
  return 'options' in names ? names.options.map(String) : [...names.values];
}

export const TRANSFORMS = [...new Set(FAMILIES.flatMap(transformsOf))].sort();

const ROMAN_TYPES = ['i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii'];

/** Knows the papers' spellings, such as DST-VII and IDCT. */
function transformHint(name: string): string {
  const plain = name.toLowerCase().replace(/[-_ ]/g, '');
  const match = /^(i?)(d[cs]t|mdct)([1-8]|[iv]*)$/.exec(plain);
  if (!match) return suggestion(name, TRANSFORMS);
  const [, inverse, kind, type] = match;
  const meant = kind === 'mdct' ? kind : kind + (ROMAN_TYPES.indexOf(type) + 1 || type || 2);
  return TRANSFORMS.includes(meant) ? ` Did you mean ${meant}${inverse && ' --inverse'}?` : '';
}

export function familiesOf(transform: unknown): Family[] {
  const offering = FAMILIES.filter((family) => transformsOf(family).includes(transform as string));
  if (offering.length > 0) return offering;
  const cause =
    transform === undefined
      ? 'No transform was named.'
      : `There is no transform ${shown(transform)}.${transformHint(String(transform))}`;
  throw new Refusal(`${cause}\nThe transforms are ${TRANSFORMS.join(', ')}.`);
}

export function familyFor(request: Record<string, unknown>): Family {
  const offering = familiesOf(request.transform);
  return offering.find((family) => family.claims?.(request) ?? true) ?? offering[0];
}
