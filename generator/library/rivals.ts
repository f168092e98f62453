import type { Estimate } from '../adders/estimate.js';
import { type Progress, Refusal } from '../errors.js';
import { counted, flagOf } from '../messages.js';
import type { Design } from '../plan/design.js';
import { designCost } from '../quantise/design-cost.js';
import { type Fields, split } from '../spec/hardware-options.js';
import { resolveRequest } from '../spec/request.js';
import { designOf, familyOptions, type Spec } from '../spec/spec.js';

// The cores that a request would get with other flags, where a promise keeps them from being its default.

/** A default may be this much larger than the smallest core without a word. */
const TOLERANCE = 1.03;
/** Each rival takes a search of its own, so a core of more adders tries only the first, and a longer one none. */
const LIMITS = { adders: 600, size: 256 };

/** The design of a spec's request with some options changed. None if that is refused. */
export async function rivalDesign(spec: Spec, changes: Fields): Promise<Design | undefined> {
  try {
    return designOf(
      await resolveRequest({ ...familyOptions(spec).options, ...split(spec).hardware, ...changes }),
    );
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function flagsOf(changes: Fields): string {
  return Object.entries(changes)
    .map(([key, value]) =>
      value === undefined ? `Without ${flagOf(key)}` : `With ${flagOf(key)} ${String(value)}`,
    )
    .join(', ');
}

function figuresOf({ adders, cells }: Estimate, { errorBound }: Design): string {
  const [area, bound] = [cells, Math.ceil(errorBound)].map((figure) => figure.toLocaleString('en-US'));
  return `${counted(adders, 'adder')} and ${area} logic cells, within ${bound} LSB`;
}

/** Names the smallest rival, and after it each that is still smaller than the core and has half the error. */
export async function smallerRivalNotes(spec: Spec, design: Design, progress: Progress): Promise<string[]> {
  const { family, options } = familyOptions(spec);
  const rivals = family.rivals?.(options);
  if (!rivals) return [];
  if (Number(options.size) > LIMITS.size) return [];
  progress.step?.('Looking for a smaller core');
  const own = designCost(design);
  const smaller: { changes: Fields; cost: Estimate; rival: Design }[] = [];
  for (const changes of own.adders > LIMITS.adders ? rivals.changes.slice(0, 1) : rivals.changes) {
    const rival = await rivalDesign(spec, changes);
    const cost = rival && designCost(rival);
    if (rival && cost && cost.cells * TOLERANCE < own.cells) smaller.push({ changes, cost, rival });
  }
  if (smaller.length === 0) return [];
  const sentences: string[] = [];
  let lastBound = Infinity;
  for (const { changes, cost, rival } of smaller.sort((a, b) => a.cost.cells - b.cost.cells)) {
    if (rival.errorBound > lastBound / 2) continue;
    sentences.push(`${flagsOf(changes)} it is smaller: ${figuresOf(cost, rival)}.`);
    lastBound = rival.errorBound;
  }
  return [
    `This core ${rivals.promise}. By estimate, fully parallel and with no registers, it has ${figuresOf(own, design)}. ${sentences.join(' ')}`,
  ];
}
