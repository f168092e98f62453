import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dctgen, emptyFolder } from '../support/cli.js';
import { flipSign } from '../support/edited-rtl.js';

async function core(flags = '') {
  const dir = join(emptyFolder(), 'my core');
  await dctgen(`generate dct2 --size 4 --standard vvc --name core ${flags} --out`, dir);
  const edit = (file: string, change: (text: string) => string) =>
    writeFileSync(join(dir, file), change(readFileSync(join(dir, file), 'utf8')));
  return { dir, edit, datasheet: () => readFileSync(join(dir, 'datasheet.html'), 'utf8') };
}

it('exits 0 with a proof, 1 with a counterexample, and shows each in the datasheet', async () => {
  const { dir, edit, datasheet } = await core();
  expect(datasheet()).not.toMatch(/1 proven/);
  const proven = await dctgen('prove', dir);
  expect(proven).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Not proven:[^]*PASS: core, read by Yosys/),
  });
  expect(datasheet()).toMatch(/1 proven/);
  await dctgen('generate --spec', join(dir, 'spec.json'), '--out', dir);
  expect(datasheet()).toMatch(/1 proven/);

  edit('core.v', (verilog) => flipSign(verilog)[0]);
  const refuted = await dctgen('prove', dir);
  expect(refuted.status).toBe(1);
  expect(refuted.stdout).toMatch(
    /REFUTED[^]*lane \d of out_data is -?\d+, and the model gives[^]*clock 1: .*in_data=/,
  );
  expect(datasheet()).toMatch(/1 refuted/);
  expect(JSON.parse(readFileSync(join(dir, 'reports/prove.json'), 'utf8'))).toMatchObject({ passed: false });
});

it('catches a skid buffer that loses its beat', async () => {
  const { dir, edit } = await core('--interface axis');
  expect((await dctgen('prove', dir)).status).toBe(0);
  edit('core_skid.v', (verilog) => verilog.replace(/waiting \? waiting_data : s_data/, 's_data'));
  const { status, stdout } = await dctgen('prove --json', dir);
  const refuted = JSON.parse(stdout).findings.filter(({ verdict }) => verdict === 'refuted');
  expect(status).toBe(1);
  expect(refuted).toContainEqual(expect.objectContaining({ kind: 'handshake', module: 'core_skid' }));
});

it("exits 2 on a folded core's arithmetic, and 0 on its handshake alone", async () => {
  const { dir } = await core('--lanes 1');
  const arithmetic = await dctgen('prove --only arithmetic', dir);
  expect(arithmetic).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/a folded core[^]*UNDECIDED/),
  });
  const handshake = await dctgen('prove --only handshake', dir);
  expect(handshake).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Not proven:\n {2}- The arithmetic/),
  });
});

it('refuses what it cannot start on', async () => {
  const { dir, edit, datasheet } = await core();
  const refusal = (pattern: RegExp) => ({ status: 2, stdout: '', stderr: expect.stringMatching(pattern) });
  expect(await dctgen('prove --only handshake', dir)).toEqual(refusal(/no AXI4-Stream ports/));
  edit('core.v', (verilog) => `\`ifdef SYNTHESIS\n\`endif\n${verilog}`);
  expect((await dctgen('prove', dir)).stdout).toMatch(/core\.v that only a simulator sees/);
  edit('core.v', (verilog) => verilog.replace('endmodule', 'wire ;\nendmodule'));
  expect(await dctgen('prove', dir)).toEqual(refusal(/core\.v:\d+.*syntax error/));
  expect(datasheet()).toMatch(/The RTL has changed since/);
});
