import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Manifest } from '../../bundle/manifest.js';
import { readJson } from '../../formats/json.js';
import type { SweepPoint } from './report/sweep.js';

/** Undefined if the bundle, which is relative to the sweep's folder, is gone. */
export function manifestIn(dir: string, bundle?: string): Manifest | undefined {
  const file = bundle && join(dir, bundle, 'manifest.json');
  return file && existsSync(file) ? (readJson(file) as Manifest) : undefined;
}

/** The notes of the points' cores that are about an option, each once, after the points that have it. */
export function optionNotes(points: SweepPoint[], dir: string): string[] {
  const numbers = new Map<string, number[]>();
  for (const { number, bundle } of points) {
    const notes = manifestIn(dir, bundle)?.description.notes ?? [];
    for (const note of notes.filter((text) => text.startsWith('--')))
      numbers.set(note, [...(numbers.get(note) ?? []), number]);
  }
  return [...numbers].map(([note, at]) => `Point${at.length > 1 ? 's' : ''} ${at.join(', ')}: ${note}`);
}
