import { describe, expect, test } from 'vitest';
import { checkWavRoom, rowsToWav, withWavRows } from '../../generator/formats/wav-stream.js';
import { scanWav } from '../../generator/formats/wav.js';
import { decodeWav, encodeWav } from '../support/wav.js';

const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const chunk = (name, body, size = body.length) =>
  Buffer.concat([Buffer.from(name), word(size), body, Buffer.alloc(body.length % 2)]);
const riff = (...chunks) => chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
/** Format tag, channels, 8000 Hz, bytes a second, bytes a frame, bits. */
const MONO_16 = chunk('fmt ', hex('0100 0100 401f0000 803e0000 0200 1000'));
const GUID = '000000001000800000aa00389b71';
const read = (bytes) => decodeWav(bytes, 'a.wav');

describe('reading and writing', () => {
  test.each([
    ['0100 0100 401f0000 401f0000 0100 0800', '00 80 ff', { bits: 8, channels: [[-128n, 0n, 127n]] }],
    [
      '0100 0200 401f0000 007d0000 0400 1000',
      '0080 ff7f ffff 0100',
      {
        bits: 16,
        channels: [
          [-32768n, -1n],
          [32767n, 1n],
        ],
      },
    ],
    [
      '0100 0100 401f0000 c05d0000 0300 1800',
      '000080 563412',
      { bits: 24, channels: [[-8388608n, 0x123456n]] },
    ],
    ['0100 0100 401f0000 007d0000 0400 2000', '00000080', { bits: 32, channels: [[-(2n ** 31n)]] }],
    [
      `feff 0100 401f0000 007d0000 0400 2000 1600 2000 04000000 0100${GUID}`,
      'feffffff',
      { bits: 32, channelMask: 4, channels: [[-2n]] },
    ],
    [
      `feff 0100 401f0000 c05d0000 0300 1800 1600 1400 04000000 0100${GUID}`,
      'f0ffff 100000',
      { bits: 20, channelMask: 4, channels: [[-1n, 1n]] },
    ],
  ])('format %s', (format, data, content) => {
    const bytes = riff(chunk('fmt ', hex(format)), chunk('data', hex(data)));
    expect(read(bytes)).toEqual({ sampleRate: 8000, ...content });
    expect(encodeWav(read(bytes))).toEqual(bytes);
  });

  test('other chunks, of odd length too, are skipped', () => {
    const list = chunk('LIST', Buffer.from('data!'));
    expect(read(riff(list, MONO_16, list, chunk('data', hex('0700')), list)).channels).toEqual([[7n]]);
  });

  test('a file written to a pipe has no data size', () => {
    expect(read(riff(MONO_16, chunk('data', hex('0700 0800'), 0xffffffff))).channels).toEqual([[7n, 8n]]);
  });

  test('the format may follow the samples', () => {
    expect(read(riff(chunk('data', hex('0700')), MONO_16)).channels).toEqual([[7n]]);
  });

  test('a file of over 2 GiB ends where its header says, if a chunk follows', () => {
    const [size, mebibyte] = [2 ** 31, Buffer.alloc(2 ** 20)];
    const header = riff(MONO_16, chunk('data', hex(''), size));
    header.writeUInt32LE(header.length - 8 + size + 10, 4);
    const chunks = [header, ...Array(2048).fill(mebibyte), chunk('dctg', hex('0800'))];
    expect(scanWav(chunks, 'a.wav', { onData: () => undefined })).toMatchObject({
      frames: 2 ** 30,
      sourceBits: 8,
    });
  });

  test('an endless file with no samples is refused', () => {
    const chunks = [
      riff(MONO_16, chunk('JUNK', hex(''), 0xfffffffe)),
      ...Array(257).fill(Buffer.alloc(2 ** 20)),
    ];
    expect(() => scanWav(chunks, 'a.wav', { onData: () => undefined })).toThrow(
      /256 MiB that are not samples/,
    );
  });

  test.each([
    [Buffer.from('1,2,3'), /not a WAV file/],
    [riff(chunk('data', hex('0700'))), /no whole "fmt" chunk/],
    [riff(MONO_16), /no samples/],
    [riff(MONO_16, chunk('data', hex('0700'), 100)), /cut short/],
    [riff(chunk('fmt ', hex('0300 0100 401f0000 007d0000 0400 2000'))), /floating-point.*ffmpeg/],
    [riff(chunk('fmt ', hex('0100 0000 401f0000 007d0000 0400 2000'))), /0 channels/],
  ])('refusal %#', (bytes, reason) => expect(() => read(bytes)).toThrow(reason));
});

describe('as beats', () => {
  const core = { input: { lanes: 2, width: 8 }, beatsSpanned: 2 };
  const recording = {
    sampleRate: 8000,
    bits: 8,
    channels: [
      [1n, 2n, 3n],
      [-4n, -5n, -6n],
    ],
  };

  const rowsOf = (chunks, checkLength = (rows) => void rows) =>
    withWavRows({ name: 'a.wav', chunks }, { ...core, checkLength }, (rows) => [...rows]);
  async function written(rows, { channels, ...format }, warn) {
    const pieces = [];
    await rowsToWav(
      rows,
      { ...format, channelCount: channels.length },
      (all) => void pieces.push(...all),
      warn,
    );
    return read(Buffer.concat(pieces));
  }

  test('each channel is padded and flushed, wherever the chunks end', () => {
    const bytes = encodeWav(recording);
    for (const chunks of [[bytes], [...bytes].map((byte) => Uint8Array.of(byte))])
      expect(rowsOf(chunks).join(' ')).toBe('1,2 3,0 0,0 -4,-5 -6,0 0,0');
  });

  test('samples too wide for the core are refused', () => {
    const wide = { ...recording, bits: 24, channels: [[128n]] };
    expect(() => rowsOf([encodeWav(wide)])).toThrow(/need 9 bits.*--input-width 24/);
  });

  test.each([
    ['at its header', 1000, 0],
    ['with no stated size, at the chunk that passes the limit', 0xffffffff, 3],
  ])('a file that is too long is refused %s', (_, size, chunksNeeded) => {
    let chunksRead = 0;
    function* chunks() {
      yield riff(MONO_16, chunk('data', hex(''), size)).subarray(0, 44);
      while (++chunksRead < 10) yield Buffer.alloc(100);
    }
    const checkLength = (rows) => {
      if (rows > 60) throw new Error('too long');
    };
    expect(() => rowsOf(chunks(), checkLength)).toThrow('too long');
    expect(chunksRead).toBe(chunksNeeded);
  });

  test('outputs that cannot fit 4 GiB are refused', () => {
    const format = { sampleRate: 8000, bits: 32, channelCount: 1 };
    expect(() => checkWavRoom(2 ** 30, format)).toThrow(/4 GiB of a WAV file/);
    expect(() => checkWavRoom(2 ** 30, { ...format, sourceBits: 24 })).not.toThrow();
  });

  test('long channels are parted and interleaved again', async () => {
    const channels = [1, 7, 11].map((step) =>
      Array.from({ length: 50_000 }, (_, n) => BigInt(((n * step) % 251) - 125)),
    );
    const long = { sampleRate: 8000, bits: 24, channels };
    const back = await written(rowsOf([encodeWav(long)]), long);
    expect(back.channels.map(String)).toEqual(channels.map((samples) => `${samples},0,0`));
  });

  test.each([
    [128n, 16],
    [2n ** 23n, 32],
    [-(2n ** 36n), 64],
  ])('%d deepens the file to %i bits, and the way back restores the depth', async (value, bits) => {
    const warnings = [];
    const rows = [
      [value, 1n],
      [2n, 3n],
    ];
    const deep = await written(rows, recording, (line) => warnings.push(line));
    expect(deep).toMatchObject({ bits, channels: rows });
    const back = await written([[1n], [2n]], deep, (line) => warnings.push(line));
    expect(back).toEqual({ ...recording, channels: [[1n], [2n]] });
    expect(warnings).toHaveLength(1);
  });
});
