import { beforeAll, describe, expect, test } from 'vitest';
import { coreOf, expectReplay, handshakeOf, planted } from '../support/handshake.js';

const [RESET, STALL, COUNT, ORDER] = [/after reset/, /stalled/, /lost/, /in order|keep pace/];

describe('the 1-D wrapper', () => {
  let core;
  beforeAll(async () => {
    core = await coreOf({ transform: 'dct2', size: 2, inputWidth: 4, interface: 'axis' });
  });

  test('is proven, part by part and at its ports', async () => {
    const { find, unproven } = await handshakeOf(core);
    expect(unproven).toEqual([]);
    for (const role of ['flow', 'skid', ''])
      for (const claim of [RESET, STALL, COUNT, ORDER]) expect(find(role, claim).verdict).toBe('proven');
    expect(find('', /during reset/).verdict).toBe('proven');
  });

  test.each([
    ['drops the waiting beat', 'waiting <= stalled', 'waiting <= 0', [STALL, COUNT]],
    ['overwrites the waiting data', 'if (ready) begin', 'begin', [STALL, ORDER]],
    ['sends the waiting beat twice', 'waiting || (', 'waiting || again || (', [COUNT, ORDER]],
    ['does not reset its valid', "{ready, waiting} <= 2'd0", 'ready <= 0', [RESET]],
  ])('has a skid buffer that %s', async (_, from, to, claims) => {
    const again = 'reg waiting, again; always @(posedge clk) again <= !rst && waiting && m_ready;';
    const broken = planted(planted(core, 'skid', from, to), 'skid', 'reg waiting;', again);
    const { find } = await handshakeOf(broken);
    for (const claim of claims) await expectReplay(broken, find('skid', claim));
    await expectReplay(broken, find('', claims[0]));
  });

  test('has a ready that is wired past the skid buffer', async () => {
    const broken = planted(core, '', '.m_ready(flow_ready)', '.m_ready(m_axis_tready)');
    const { find } = await handshakeOf(broken);
    await expectReplay(broken, find('', COUNT));
    expect(find('skid', COUNT).verdict).toBe('proven');
  });

  test('must hold tvalid low during reset only if its manifest promises that', async () => {
    const ungated = planted(core, '', 'aresetn && skid_valid', 'skid_valid');
    expect((await handshakeOf(ungated)).unproven).toEqual(['refuted top: Nothing is valid during reset']);
    const manifest = { ...core.manifest, reset: undefined };
    const released = await handshakeOf({ ...ungated, manifest });
    expect(released.unproven).toEqual([]);
    expect(released.notProven.join()).toMatch(/does not promise a low m_axis_tvalid/);
  });

  test('is undecided where induction fails, however deep the check', async () => {
    const rewired = planted(core, '', '= skid_user;', '= skid_user & {2{aresetn}};');
    const shallow = (await handshakeOf(rewired, { depth: 1 })).find('', ORDER);
    expect(shallow).toMatchObject({ verdict: 'undecided', detail: expect.stringMatching(/checks nothing/) });
    const depth = core.manifest.latency + 3;
    expect((await handshakeOf(rewired, { depth })).find('', ORDER)).toMatchObject({
      verdict: 'undecided',
      depth,
    });
  });

  test('is never proven from RTL that cannot be read or modelled', async () => {
    await expect(handshakeOf(planted(core, 'skid', 'endmodule', ''))).rejects.toMatchObject({
      name: 'Refusal',
    });
    const { find } = await handshakeOf(planted(core, 'skid', 'posedge clk', 'negedge clk'));
    for (const claim of [RESET, STALL, COUNT])
      expect(find('skid', claim)).toMatchObject({
        verdict: 'undecided',
        detail: expect.stringMatching(/rising edge/),
      });
  });
});

describe('a folded core', () => {
  let core;
  beforeAll(async () => {
    core = await coreOf({ transform: 'dct2', size: 8, lanes: 1, interval: 2, reset: 'async-low' });
  });

  test('is proven, with the gapless beats that its datapath needs', async () => {
    const { find, unproven } = await handshakeOf(core);
    expect(unproven).toEqual([]);
    expect(find('datapath', COUNT).detail).toMatch(/leaves no gap inside those 8/);
    expect(find('buffer', COUNT).detail).toMatch(/with no gap inside each 8/);
  });

  test('has a buffer that overruns', async () => {
    const broken = planted(core, 'buffer', /ready <= !next_stored\[1\]/, 'ready <= 1');
    const { find } = await handshakeOf(broken);
    await expectReplay(broken, find('buffer', COUNT));
    expect(find('', COUNT).verdict).toBe('refuted');
  });
});
