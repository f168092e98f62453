import type { Reset } from '../reset-block.js';

export type { Reset };

export const RESET_STYLES = ['sync-high', 'sync-low', 'async-high', 'async-low'] as const;
export type ResetStyle = (typeof RESET_STYLES)[number];

/** The reset of a module with plain ports. */
export function plainReset(style: ResetStyle = 'sync-high'): Reset {
  const activeLow = style.endsWith('-low');
  return { name: activeLow ? 'rst_n' : 'rst', activeLow, async: style.startsWith('async') };
}

/** AXI4-Stream fixes the level. */
export function axisReset(style?: ResetStyle): Reset {
  return { ...plainReset(style), name: 'aresetn', activeLow: true };
}

export function styleOf({ async, activeLow }: Reset): ResetStyle {
  return `${async ? 'async' : 'sync'}-${activeLow ? 'low' : 'high'}`;
}

/** Every module below a top one has an active-high `rst`. */
export function innerStyle(style?: ResetStyle): ResetStyle {
  return styleOf({ ...plainReset(style), activeLow: false });
}

/** Such as "synchronous, active high". */
export function resetWords({ async, activeLow }: Reset): string {
  return `${async ? 'asynchronous' : 'synchronous'}, active ${activeLow ? 'low' : 'high'}`;
}
