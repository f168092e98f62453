import { beforeAll, describe, expect, test } from 'vitest';
import { coreOf, expectReplay, handshakeOf, planted } from '../support/handshake.js';

const [STALL, COUNT, ORDER] = [/stalled/, /lost/, /in order|keep pace/];
const WRAPPER = { transform: 'dct2', size: 2, inputWidth: 4, interface: 'axis' };
const SEQUENCED = { transform: 'mdct', size: 32, lanes: 2, interval: 128 };
const ENGINE = { transform: 'mts2d', standard: 'vvc', maxSize: 8, lanes: 2 };

test.each([
  { transform: 'mts', size: 8, standard: 'vvc', interface: 'axis' },
  { transform: 'dct2', size: 8, interface: 'axis', pipeline: 0, reset: 'async-high' },
  { transform: 'mdct', size: 6, interface: 'axis', pipeline: 3 },
  { transform: 'dct2', size: 8, lanes: 2 },
  { transform: 'dct2', size: 8, lanes: 5 },
  { transform: 'dct2', size: 8, interval: 3 },
  { transform: 'mdct', size: 6, lanes: 1, interval: 2, inverse: true },
  SEQUENCED,
  { transform: 'mdct', size: 18, lanes: 1, interval: 16, effort: undefined, reset: 'async-low' },
  { transform: 'dct2', size: '8x4' },
  { transform: 'dct2', size: '4x8', inverse: true, reset: 'async-low' },
  { transform: 'dct2', size: '8x8', lanes: 3 },
  { transform: 'dct2', size: '4x4', lanes: 1, inverse: true, interval: 2 },
  ENGINE,
  { ...ENGINE, lanes: 8, inverse: true, reset: 'async-high' },
  { transform: 'mts2d', maxSize: 16, lanes: 2, theta: 3, inverse: true },
  { ...ENGINE, maxSize: 32, lanes: 16 },
])('the handshake holds in %j', async (request) => {
  const core = await coreOf(request);
  const { findings, unproven } = await handshakeOf(core);
  const allowed = request.transform === 'mts2d' ? /^checked .*lost/ : /^$/;
  expect(unproven.filter((line) => !allowed.test(line))).toEqual([]);
  const parts = Object.values(core.rtl).filter((text) => /input +wire s_valid/.test(text));
  expect(findings.filter(({ claim }) => STALL.test(claim))).toHaveLength(parts.length + 1);
});

describe('planted faults', () => {
  const cores = {};
  beforeAll(async () => {
    cores.wrapper = await coreOf(WRAPPER);
    cores.sequenced = await coreOf(SEQUENCED);
    cores.blocks = await coreOf({ transform: 'dct2', size: '4x4' });
    cores.engine = await coreOf(ENGINE);
  });

  test.each([
    ['wrapper', 'flow', 'if (advance) users', 'users', 'flow', ORDER],
    ['wrapper', '', '{m_axis_tlast, m_axis_tuser} =', '{m_axis_tuser, m_axis_tlast} =', '', ORDER],
    ['wrapper', 'datapath', /if \(ce\) begin/g, 'begin', 'flow', STALL],
    [
      'wrapper',
      'skid',
      'waiting_data <= s_data',
      "waiting_data <= s_data ^ (s_data == 'h2b5)",
      'skid',
      ORDER,
    ],
    ['wrapper', 'skid', 'assign m_valid = waiting ||', 'assign m_valid = waiting && m_ready ||', '', COUNT],
    ['sequenced', 'input_queue', '!next_full && ', '', 'input_queue', ORDER],
    ['sequenced', 'input_queue', 'memory[read_address]', 'memory[next_read]', 'input_queue', ORDER],
    ['sequenced', 'output_queue', 'if (reading) data', 'data', 'output_queue', STALL],
    ['sequenced', 'pack', /next_count <= \d+'d\d+/, '1', 'pack', COUNT],
    ['blocks', 'to_rows', '!next_full[write_half ^ fills]', '1', 'to_rows', COUNT],
    ['engine', 'pack', 'assign s_ready = m_ready || !valid', 'assign s_ready = 1', '', STALL],
    ['engine', 'transpose', '!queue_full && !ring_full', '1', '', COUNT],
  ])('in %s %s: %s becomes %s', async (kind, role, from, to, shownBy, claim) => {
    const broken = planted(cores[kind], role, from, to);
    await expectReplay(broken, (await handshakeOf(broken)).find(shownBy, claim));
  });

  test('a fault that only the abstraction has is not refuted', async () => {
    const cancels = 'assign m_data = (waiting ? waiting_data : s_data) + s_data - s_data';
    const core = planted(cores.wrapper, 'skid', /assign m_data = [^;]*/, cancels);
    const { findings, find } = await handshakeOf(core);
    expect(find('skid', STALL).verdict).toBe('undecided');
    expect(findings.filter(({ verdict }) => verdict === 'refuted')).toEqual([]);
  });

  test('a core that never sends proves nothing about stalls', async () => {
    const { find } = await handshakeOf(
      planted(cores.wrapper, 'skid', /assign m_valid = [^;]*/, 'assign m_valid = 0'),
    );
    expect(find('skid', STALL).verdict).toBe('undecided');
    expect(find('', COUNT).verdict).toBe('refuted');
  });

  test('the embedded Yosys proves and refutes', async () => {
    expect((await handshakeOf(cores.sequenced, { yosys: 'embedded' })).unproven).toEqual([]);
    const rare = planted(
      cores.wrapper,
      'skid',
      'waiting_data <= s_data',
      "waiting_data <= s_data ^ (s_data == 'h2b5)",
    );
    await expectReplay(rare, (await handshakeOf(rare, { yosys: 'embedded' })).find('skid', ORDER));
  });
});
