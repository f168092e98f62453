import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { buildCore } from '../../generator/library/generate.js';
import { cosimulate, withBundle } from '../support/cosimulate.js';

const DST8 = { transform: 'dst7', size: 8, standard: 'vvc' } as const;
const costOf = async (request) => (await buildCore(request)).manifest.cost;

/** The least depth, as the refusal of a depth of 0 names it. */
async function leastDepth(request): Promise<number> {
  const message = await buildCore({ ...request, maxDepth: 0 }).then(
    () => 'it was not refused',
    (error) => `${error.name}: ${error.message}`,
  );
  expect(message).toMatch(/^Refusal: --max-depth 0 cannot be met.*\nUse --max-depth \d+ or more/);
  return Number(/Use --max-depth (\d+)/.exec(message)?.[1]);
}

/** The most additions, subtractions and negations on a path of the RTL, as Yosys reads it. */
function depthInYosys(request): Promise<number> {
  return withBundle(request, async (dir, { files, top }) => {
    const script = `read_verilog ${files.join(' ')}; proc; opt_clean; write_json`;
    const { stdout } = await execa('yosys', ['-q', '-p', script], { cwd: dir });
    const { cells, ports } = JSON.parse(stdout).modules[top];
    const drivers = new Map();
    for (const cell of Object.values<{ connections: Record<string, number[]> }>(cells))
      (cell.connections.Y ?? cell.connections.Q).forEach((net, bit) => drivers.set(net, { cell, bit }));
    const known = new Map();
    const depthOf = (net): number => {
      if (!drivers.has(net)) return 0;
      if (!known.has(net)) {
        const { cell, bit } = drivers.get(net);
        const { A = [], B = [], D } = cell.connections;
        const isAdder = ['$add', '$sub', '$neg'].includes(cell.type);
        // Inverters, enables and registers work bit by bit.
        const isBitwise = ['$not', '$mux', '$dff'].includes(cell.type);
        known.set(net, 0);
        const read = isBitwise ? [A[bit], B[bit], D?.[bit]] : [...A, ...B];
        known.set(net, Number(isAdder) + Math.max(0, ...read.map(depthOf)));
      }
      return known.get(net);
    };
    return Math.max(...ports.out_data.bits.map(depthOf));
  });
}

describe('--max-depth', () => {
  test.each([
    [DST8, 6],
    [{ ...DST8, pipeline: 0, shift: 7 }, 7],
    [{ transform: 'dct2', size: 8, inputWidth: 8, pipeline: 0 }, 9],
  ])('holds in the RTL of %j, which is deeper without it', async (request, maxDepth) => {
    expect(await depthInYosys({ ...request, pipeline: 0 })).toBeGreaterThan(maxDepth);
    expect(await depthInYosys({ ...request, maxDepth })).toBeLessThanOrEqual(maxDepth);
  });

  test('DST-VII 32 takes at most 600 adders at depth 10', async () => {
    const cost = await costOf({ ...DST8, size: 32, pipeline: 0, maxDepth: 10 });
    expect(cost.depth).toBeLessThanOrEqual(10);
    expect(cost.adders).toBeLessThanOrEqual(600);
  });

  test("the least depth of a matrix is that of a tree over its longest row's digits", async () => {
    // 85, 86, 78, 71, 60, 46, 32 and 17 have 4 + 4 + 3 + 3 + 2 + 3 + 1 + 2 = 22 signed digits.
    expect(await leastDepth({ ...DST8, effort: 0 })).toBe(5);
  });

  test.each([
    { transform: 'mts', size: 4, shift: 5 },
    { transform: 'dct4', size: 4, inputWidth: 8, target: 'gates' },
    { transform: 'dct2', size: 4, reversible: true, terms: 2 },
    { transform: 'dct2', size: '4x4', inputWidth: 8 },
    { ...DST8, size: 4, lanes: 1 },
    { transform: 'dct4', size: 4, lanes: 1, interval: 64 },
  ])('%j meets every depth from the least that it names, with the same outputs', async (request) => {
    const { spec, manifest } = await buildCore(request as never);
    const least = await leastDepth({ spec });
    await expect(buildCore({ spec, maxDepth: least - 1 })).rejects.toThrow(`Use --max-depth ${least} or`);
    for (let maxDepth = least; maxDepth <= manifest.cost.depth; maxDepth++)
      expect((await costOf({ spec, maxDepth })).depth).toBeLessThanOrEqual(maxDepth);
    await cosimulate({ spec, maxDepth: least });
  });

  test.each(['ice40', 'gates'] as const)(
    'a depth that a core for %s has anyway changes only its name',
    async (target) => {
      const request = { ...DST8, size: 4, shift: 3, target };
      const { top, cost } = (await buildCore(request)).manifest;
      const { manifest } = await buildCore({ ...request, maxDepth: cost.depth });
      expect([manifest.top.replace(`_d${cost.depth}`, ''), manifest.cost]).toEqual([top, cost]);
      expect(manifest.top).not.toBe(top);
    },
  );
});
