import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect } from 'vitest';
import { proveHandshake } from '../../formal/handshake/index.js';
import { openBundle } from '../../generator/library/bundle.js';
import { readRtl } from '../../generator/library/reports.js';
import { Job } from '../../sim/job.js';
import { withBundle } from './cosimulate.js';

export function coreOf(request) {
  return withBundle({ effort: 0, ...request }, (dir) => {
    const { manifest, design } = openBundle(dir);
    return { manifest, design, rtl: readRtl(dir, manifest) };
  });
}

/** The core with one text replaced in the file of the part `role`, or of the top if that is empty. */
export function planted(core, role, from, to) {
  const file = `${[core.manifest.top, role].filter(Boolean).join('_')}.v`;
  const changed = core.rtl[file].replace(from, to);
  expect(changed, `${file} has no ${from}`).not.toBe(core.rtl[file]);
  return { ...core, rtl: { ...core.rtl, [file]: changed } };
}

export async function handshakeOf(core, options = {}) {
  const result = await Job.run({}, (job) => proveHandshake({ job, yosys: 'path', ...core, ...options }));
  const roleOf = ({ module }) => module.slice(core.manifest.top.length + 1);
  return {
    ...result,
    find: (role, claim) => result.findings.find((found) => roleOf(found) === role && claim.test(found.claim)),
    /** Each as "verdict role: claim". */
    unproven: result.findings
      .filter(({ verdict }) => verdict !== 'proven')
      .map((found) => `${found.verdict} ${roleOf(found) || 'top'}: ${found.claim}`),
  };
}

/** Plays a counterexample in Icarus, which must give each output that it shows wherever Icarus knows it. */
export async function expectReplay({ rtl }, { module, verdict, counterexample }) {
  expect(verdict).toBe('refuted');
  const { clocks } = counterexample;
  const isTop = 'aresetn' in clocks[0];
  expect(clocks[0]).toMatchObject(isTop ? { aresetn: '0' } : { rst: '1' });
  const ports = Object.keys(clocks.at(-1));
  const isOutput = (port) => port.startsWith('m_') !== port.endsWith('ready');
  const outputs = ports.filter(isOutput);
  const bench = `module bench;
    reg clock = 0;
    reg [1023:0] ${ports.filter((port) => !isOutput(port)).map((port) => `${port} = 0`)};
    ${module} dut (.${isTop ? 'aclk' : 'clk'}(clock), ${ports.map((port) => `.${port}(${isOutput(port) ? '' : port})`)});
    initial begin
      ${clocks
        .map(
          (values) => `${Object.entries(values)
            .filter(([port]) => !isOutput(port))
            .map(([port, value]) => `${port} = 1024'd${value};`)
            .join(' ')}
      #1 $display("${outputs.map(() => '%0d').join(' ')}", ${outputs.map((port) => `dut.${port}`)});
      clock = 1; #1 clock = 0;`,
        )
        .join('\n')}
    end
  endmodule`;
  const lines = await Job.run({}, async ({ dir }) => {
    writeFileSync(join(dir, 'all.v'), [...Object.values(rtl), bench].join('\n'));
    await execa('iverilog', ['-s', 'bench', '-o', 'bench', 'all.v'], { cwd: dir });
    return (await execa('vvp', ['bench'], { cwd: dir, lines: true })).stdout;
  });
  expect(lines).toHaveLength(clocks.length);
  const compared = lines.flatMap((line, clock) =>
    line
      .split(' ')
      .map((value, at) => ({ clock, port: outputs[at], value }))
      .filter(({ port, value }) => /^\d+$/.test(value) && port in clocks[clock]),
  );
  expect(compared.length).toBeGreaterThan(0);
  expect(compared.filter(({ clock, port, value }) => clocks[clock][port] !== value)).toEqual([]);
}
