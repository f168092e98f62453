import type { Matrix } from '../../math/matrix.js';
import type { Manifest } from '../manifest.js';
import { figure } from './figure.js';

/** Manifest fields that have a place of their own on the page. */
const PLACED = [
  'generator',
  'transform',
  'description',
  'top',
  'files',
  'interface',
  'ports',
  'reset',
  'input',
  'output',
  'modes',
  'latency',
  'rate',
  'beatsSpanned',
  'errorBound',
  'approximationBound',
  'approximation',
  'bitExactTo',
  'canSaturate',
  'cost',
  'stages',
  'parts',
  'target',
];

const UNITS: Record<string, string> = {
  block: 'samples',
  'bandMeasures.codingGain': 'dB',
  'bandMeasures.error': 'dB',
  'bandMeasures.orthogonality': 'dB',
  codingGain: 'dB',
  prototypeAttenuation: 'dB',
  reconstructionBound: 'LSB',
  snr: 'dB',
  stopBandAttenuation: 'dB',
  stopBandEdge: 'π radians a sample',
};

function isSquareTable(value: unknown): value is Matrix {
  return (
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((row) => Array.isArray(row) && row.length === value.length)
  );
}

/** Each leaf under a manifest field, with its path. */
function leaves(path: string[], value: unknown): { path: string[]; value: unknown }[] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return [{ path, value }];
  return Object.entries(value).flatMap(([key, inner]) => leaves([...path, key], inner));
}

/** Short values only; the manifest has the rest. */
function detailText(value: unknown): string | undefined {
  if (typeof value === 'number') return figure(value);
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  const isShortList =
    Array.isArray(value) &&
    value.length > 0 &&
    value.length <= 16 &&
    value.every((item) => typeof item !== 'object');
  return isShortList ? value.map(detailText).join(', ') : undefined;
}

/** The fields that a family adds, in words and with their units. */
export function detailRows(manifest: Manifest): { name: string; text: string }[] {
  return Object.entries(manifest)
    .flatMap(([key, value]) => (PLACED.includes(key) ? [] : leaves([key], value)))
    .flatMap(({ path, value }) => {
      const text = detailText(value);
      const unit = UNITS[path.join('.')] ?? UNITS[path[0]];
      const name = path.join(': ').replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      return text === undefined ? [] : [{ name, text: unit ? `${text} ${unit}` : text }];
    });
}

/** An engine has a band matrix for each size, and repeats the largest as `adjustment`. */
export function bandMatrices({ adjustment, adjustments }: Manifest): Matrix[] {
  return leaves([], adjustments ?? adjustment)
    .map(({ value }) => value)
    .filter(isSquareTable);
}
