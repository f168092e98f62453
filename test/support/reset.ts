import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect } from 'vitest';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { simulate } from '../../generator/library/simulate.js';
import { problemsOf } from '../../sim/transcript.js';
import { lint, withBundle } from './cosimulate.js';
import { pinned } from './folded.js';

/** Small cores of each kind. */
export const KINDS = {
  plain: { transform: 'dct2', size: 4 },
  lapped: { transform: 'mdct', size: 4, inputWidth: 8 },
  wrapped: { transform: 'dct2', size: 4, interface: 'axis' },
  folded: { transform: 'mdct', size: 4, inputWidth: 8, lanes: 1 },
  sequenced: { spec: pinned('lot'), lanes: 1, interval: 64 },
  separable: { transform: 'dct2', size: '4x4', inputWidth: 8 },
  engine: { transform: 'mts2d', standard: 'hevc', maxSize: 4, lanes: 1 },
};

interface Cell {
  type: string;
  connections: Record<string, number[]>;
  port_directions: Record<string, string>;
}

/** The kinds of pin that a port reaches through inverters, as Yosys reads the RTL. */
async function pinsOn(dir: string, { top, files }: Manifest, port: string): Promise<string[]> {
  const script = `hierarchy -top ${top}; proc; flatten; opt_clean; write_json read.json`;
  await execa('yosys', ['-q', '-p', script, ...files], { cwd: dir });
  const { ports, cells } = JSON.parse(readFileSync(join(dir, 'read.json'), 'utf8')).modules[top];
  const from = (net: number): string[] =>
    Object.values<Cell>(cells).flatMap(({ type, connections, port_directions: directions }) =>
      Object.keys(connections)
        .filter((pin) => directions[pin] === 'input' && connections[pin].includes(net))
        .flatMap((pin) => {
          const output = connections.Y?.[0];
          if (type.endsWith('not')) return from(output);
          return output && output === ports.m_axis_tvalid?.bits[0] ? 'm_axis_tvalid' : `${type}.${pin}`;
        }),
    );
  return [...new Set(from(ports[port].bits[0]))].sort();
}

/** Lints and simulates a core, and checks its reset's name and what that drives. */
export function checkReset(request, reset: string, simulator: 'icarus' | 'verilator' = 'icarus') {
  return withBundle({ effort: 0, ...request, reset }, async (dir, manifest) => {
    const [timing, level] = reset.split('-');
    const isAxis = manifest.interface === 'axis';
    const port = isAxis ? 'aresetn' : level === 'low' ? 'rst_n' : 'rst';
    expect(manifest.reset).toBe(isAxis ? `${timing}-low` : reset);
    expect(manifest.ports[1].name).toBe(port);
    expect(manifest.ports[1].meaning).toMatch(
      new RegExp(`^${timing}hronous.*active ${isAxis ? 'low' : level}`, 'i'),
    );
    await lint(dir, manifest);
    const pins = await pinsOn(dir, manifest, port);
    if (timing === 'async') expect(pins).toEqual(['$adff.ARST', ...(isAxis ? ['m_axis_tvalid'] : [])]);
    else expect(pins).not.toContain('$adff.ARST');
    expect(problemsOf(await simulate(dir, { simulator }))).toEqual([]);
    return manifest;
  });
}
