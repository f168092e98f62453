import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Manifest } from '../../bundle/manifest.js';
import { readJson } from '../../formats/json.js';
import type { SweepPoint } from './report/sweep.js';

/** The notes of the points' cores that are about an option, each once, with the points that have it. */
export function optionNotes(points: SweepPoint[], dir: string): string[] {
  const numbers = new Map<string, number[]>();
  for (const { number, bundle } of points) {
    const file = bundle && join(dir, bundle, 'manifest.json');
    if (!file || !existsSync(file)) continue;
    const { notes = [] } = (readJson(file) as Manifest).description;
    for (const note of notes.filter((text) => text.startsWith('--')))
      numbers.set(note, [...(numbers.get(note) ?? []), number]);
  }
  return [...numbers].map(([note, at]) => `${note} (Point${at.length > 1 ? 's' : ''} ${at.join(', ')})`);
}
