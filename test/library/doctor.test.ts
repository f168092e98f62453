import { afterEach, expect, it, vi } from 'vitest';
import { command } from '../../generator/cli/commands/doctor.js';
import { doctor } from '../../generator/library/doctor.js';
import { hasAsicTools } from '../support/asic-tools.js';
import { toolFolder } from '../support/fake-tools.js';

afterEach(() => vi.unstubAllEnvs());

it('finds every tool that the tests need', async () => {
  const { ok, tools } = await doctor();
  expect(ok).toBe(true);
  for (const { version } of tools.filter(({ optional }) => hasAsicTools || !optional))
    expect(version).toMatch(/^\d+\.\d+/);
});

it('passes without OpenSTA, and says how to get it', async () => {
  const needed = ['verilator', 'g++', 'iverilog', 'vvp', 'yosys', 'nextpnr-ice40'];
  vi.stubEnv('PATH', toolFolder(Object.fromEntries(needed.map((tool) => [tool, 'echo 1.0']))));
  const { failed, text } = await command.run({}, () => undefined);
  expect(failed).toBe(false);
  expect(text).toMatch(/OpenSTA +missing.*\(optional\)[^]*Only optional tools are missing.*\n.*opensta/i);
});

it('tells versions, and what is missing or broken, with the remedy', async () => {
  vi.stubEnv(
    'PATH',
    toolFolder({
      verilator: 'echo "Verilator 5.020 2024-01-01 rev (Debian 5.020-1)"',
      'g++': 'echo "g++ (Ubuntu 13.2.0-4ubuntu3~22.04) 13.2.0"',
      yosys: 'exit 127',
      'nextpnr-ice40': 'echo "nextpnr-ice40 -- Next Generation Place and Route (Version nextpnr-0.7)" >&2',
    }),
  );
  const { tools } = await doctor();
  expect(tools.map(({ status, version }) => version ?? status)).toEqual([
    '5.020',
    '13.2.0',
    'missing',
    'missing',
    'broken',
    '0.7',
    'missing',
  ]);
  const { failed, text } = await command.run({}, () => undefined);
  expect(failed).toBe(true);
  expect(text).toMatch(/install (iverilog|icarus-verilog)\n.*install yosys\n.*opensta.*$/i);
});
