import { describe, expect, it } from 'vitest';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { buildCore, type Core } from '../../generator/library/generate.js';
import { play } from '../../sim/play.js';
import { problemsOf } from '../../sim/transcript.js';
import { builtInRuns } from '../../tb/stimulus.js';
import { checkReset, KINDS } from '../support/reset.js';

const build = (request) => buildCore({ effort: 0, ...request });

/** What the testbench of `manifest` finds in the core's RTL after an edit. */
async function problemsAfter(core: Core, edit: (text: string) => string, manifest: Manifest = core.manifest) {
  const { design, files } = core;
  const rtl = Object.fromEntries(manifest.files.map((file) => [file, edit(files[file])]));
  expect(Object.values(rtl)).not.toEqual(manifest.files.map((file) => files[file]));
  const runs = builtInRuns({ manifest, design, extremes: [] });
  return problemsOf(await play({ simulator: 'icarus', manifest, framing: design.framing, rtl, runs })).join();
}

describe('--reset', () => {
  it.each([
    ['plain', 'sync-low'],
    ['plain', 'async-high'],
    ['lapped', 'async-low'],
    ['wrapped', 'sync-high'],
    ['folded', 'async-high'],
    ['sequenced', 'async-low'],
    ['separable', 'async-low'],
    ['engine', 'async-low'],
  ])('builds a %s core with %s', async (kind, reset) => {
    await checkReset(KINDS[kind], reset);
  });

  it('names the module, is saved, and can change with --spec', async () => {
    const [usual, low] = [await build(KINDS.plain), await build({ ...KINDS.plain, reset: 'async-low' })];
    expect(usual.spec).not.toHaveProperty('reset');
    expect(low.manifest.top.replace('_async_low', '')).toBe(usual.manifest.top);
    expect(low.manifest.top).not.toBe(usual.manifest.top);
    expect((await buildCore({ spec: low.spec })).files).toEqual(low.files);
    expect((await buildCore({ spec: usual.spec, reset: 'async-low' })).files).toEqual(low.files);
  });

  it('refuses another word, and a module named as its reset', async () => {
    await expect(build({ ...KINDS.plain, reset: 'async' })).rejects.toThrow(/--reset.*async-low/s);
    await expect(build({ ...KINDS.plain, reset: 'sync-low', name: 'rst_n' })).rejects.toThrow(/rst_n/);
  });

  it.each([
    [{ reset: 'async-low' }, undefined],
    [{ reset: 'async-low', interface: 'axis' }, undefined],
    [{ reset: 'async-high', interface: 'axis' }, /aresetn is always active low.*--reset async-low/],
    [{ reset: 'sync-low', pipeline: 0 }, /changes nothing in a combinational core/],
  ])('with %j has the note %s', async (options, note) => {
    const { notes = [] } = (await build({ ...KINDS.plain, ...options })).manifest.description;
    expect(notes.filter((text) => text.includes('--reset'))).toEqual(
      note ? [expect.stringMatching(note)] : [],
    );
  });
});

describe('the testbench', () => {
  it.each(['plain', 'wrapped'])(
    'fails a %s core whose asynchronous reset waits for a clock',
    async (kind) => {
      const core = await build({ ...KINDS[kind], reset: 'async-low' });
      expect(await problemsAfter(core, (text) => text.replaceAll(/ or \w+edge rst\w*/g, ''))).toMatch(
        /valid/,
      );
    },
  );

  it('fails an m_axis_tvalid that is high in reset, unless the manifest names no reset', async () => {
    const core = await build(KINDS.wrapped);
    const ungated = (text: string) => text.replace('aresetn && ', '');
    const midStream = (text: string) => text.replace('aresetn && skid_valid', "skid_valid === 1'b1");
    expect(await problemsAfter(core, ungated)).toMatch(/run 1 .*not low during reset/i);
    expect(await problemsAfter(core, midStream)).toMatch(/not low during reset/);
    expect(await problemsAfter(core, ungated, { ...core.manifest, reset: undefined })).toBe('');
  });
});
