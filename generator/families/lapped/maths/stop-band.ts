import { largest, range } from '../../../math/matrix.js';
import { magnitudeResponse, responseAt } from './spectrum.js';

// Frequencies are in units of π. A filter's stop band is every frequency at least `edge` from its centre.

/** In channel widths: where the main lobe of a sine window ends. */
export const SINE_EDGE = 1.5;

/** A lobe counts as at least this share of the pass band: 300 dB down. */
export const LEAST_RATIO = 1e-15;

export interface Peak {
  frequency: number;
  magnitude: number;
}

export interface Peaks {
  /** The highest point outside the stop band. */
  pass: Peak;
  /** Each local maximum of the stop band, and its edges. */
  lobes: Peak[];
}

export function channelCentre(channel: number, size: number): number {
  return (channel + 0.5) / size;
}

export function peaksOf(taps: ArrayLike<number>, centre: number, edge: number): Peaks {
  const at = (frequency: number): Peak => {
    const { re, im } = responseAt(taps, frequency);
    return { frequency, magnitude: Math.hypot(re, im) };
  };
  const lobes = [centre - edge, centre + edge]
    .filter((frequency) => Math.abs(frequency - 0.5) < 0.5 + 1e-9)
    .map(at);
  let pass = at(centre);
  const grid = magnitudeResponse(taps);
  const last = grid.length - 1;
  for (let k = 0; k <= last; k++) {
    // The response is even about 0 and about π.
    const before = grid[k > 0 ? k - 1 : 1];
    const after = grid[k < last ? k + 1 : last - 1];
    if (grid[k] <= before || grid[k] < after) continue;
    // The top of the parabola through the three points.
    const offset = (after - before) / (2 * (2 * grid[k] - before - after));
    const peak = { frequency: (k + offset) / last, magnitude: grid[k] + (offset * (after - before)) / 4 };
    if (Math.abs(peak.frequency - centre) >= edge) lobes.push(peak);
    else if (peak.magnitude > pass.magnitude) pass = peak;
  }
  return { pass, lobes };
}

/** How far below its pass band's peak a filter stays throughout its stop band, in dB, up to 300. */
export function filterAttenuation(taps: ArrayLike<number>, centre: number, edge: number): number {
  const { pass, lobes } = peaksOf(taps, centre, edge);
  const ratios = lobes.map(({ magnitude }) => magnitude / pass.magnitude);
  return -20 * Math.log10(largest(ratios, LEAST_RATIO));
}

/** The attenuation of a bank's worst channel. */
export function bankAttenuation(
  filters: ArrayLike<number>[],
  edge: number,
  channels = range(filters.length),
): number {
  return Math.min(
    ...channels.map((k) => filterAttenuation(filters[k], channelCentre(k, filters.length), edge)),
  );
}
