import { deflateSync } from 'node:zlib';
import Checksum from 'pngjs/lib/crc.js';
import { describe, expect, it } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { decodePictures } from '../../generator/formats/images/index.js';

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const bigEndian = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
const decoded = async (content, frames = 1) =>
  (await decodePictures(content, 'f', frames)).map((plane) => ({ ...plane, samples: [...plane.samples] }));

async function expectRefusal(content, message, frames = 1) {
  const failure = await decodePictures(content, 'f', frames).catch((error) => error);
  expect(failure).toBeInstanceOf(Refusal);
  expect(failure.message).toMatch(message);
}

/** A PNG of one row, built from the format's definition. `passes` are its unfiltered scan lines. */
function png({ width = 2, depth, colour, passes, chunks = {}, interlace = 0 }) {
  const chunk = ([type, data]) =>
    bytes(bigEndian(data.length), type, data, bigEndian(Checksum.crc32(bytes(type, data))));
  const content = {
    IHDR: [...bigEndian(width), ...bigEndian(1), depth, colour, 0, 0, interlace],
    ...chunks,
    IDAT: deflateSync(bytes(...passes.map((line) => [0, ...line]))),
    IEND: [],
  };
  return bytes('\x89PNG\r\n\x1a\n', ...Object.entries(content).map(chunk));
}

describe('PNG', () => {
  const PLTE = [255, 0, 0, 0, 0, 255];
  it.each([
    ['grey', 1, 0, [0b01000000], 1, [0, 1]],
    ['grey', 2, 0, [0b10110000], 3, [2, 3]],
    ['grey', 4, 0, [0x5f], 15, [5, 15]],
    ['grey', 8, 0, [7, 200], 255, [7, 200]],
    ['grey', 16, 0, [1, 2, 255, 254], 65535, [258, 65534]],
    ['grey and alpha', 8, 4, [7, 0, 200, 128], 255, [7, 200]],
    ['grey and alpha', 16, 4, [1, 2, 0, 0, 3, 4, 9, 9], 65535, [258, 772]],
    ['colour', 8, 2, [255, 0, 0, 0, 255, 0], 255, [76, 150]],
    ['colour', 16, 2, [255, 255, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255], 65535, [19595, 7471]],
    ['colour and alpha', 8, 6, [255, 0, 0, 0, 0, 0, 255, 255], 255, [76, 29]],
    ['colour and alpha', 16, 6, [1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 255, 255, 0, 0, 1, 1], 65535, [256, 38469]],
    ['a palette', 1, 3, [0b10000000], 255, [29, 76]],
    ['a palette', 2, 3, [0b01000000], 255, [29, 76]],
    ['a palette', 4, 3, [0x10], 255, [29, 76]],
    ['a palette', 8, 3, [1, 0], 255, [29, 76]],
  ])('reads %s at %i bits', async (_, depth, colour, line, peak, samples) => {
    const content = png({ depth, colour, passes: [line], chunks: colour === 3 ? { PLTE } : {} });
    expect(await decoded(content)).toEqual([{ width: 2, height: 1, peak, samples }]);
  });

  it.each([
    ['a transparent grey', { colour: 0, passes: [[7, 200]], chunks: { tRNS: [0, 7] } }, [7, 200]],
    [
      'a transparent colour',
      { colour: 2, passes: [[255, 0, 0, 9, 9, 9]], chunks: { tRNS: [0, 255, 0, 0, 0, 0] } },
      [76, 9],
    ],
    ['a transparent palette entry', { colour: 3, passes: [[0, 1]], chunks: { PLTE, tRNS: [0] } }, [76, 29]],
    ['interlaced pixels', { colour: 0, width: 3, interlace: 1, passes: [[1], [3], [2]] }, [1, 2, 3]],
  ])('keeps the luma of %s', async (_, form, samples) => {
    expect((await decoded(png({ depth: 8, ...form })))[0].samples).toEqual(samples);
  });

  const whole = png({ depth: 8, colour: 0, passes: [[7, 200]] });
  it('ignores bytes after the end', async () => {
    expect((await decoded(bytes(whole, 'trailer')))[0].samples).toEqual([7, 200]);
  });

  it('refuses damage and absurd sizes', async () => {
    await expectRefusal(whole.subarray(0, 45), /cut short/);
    await expectRefusal(
      whole.map((byte, at) => (at === 44 ? ~byte : byte)),
      /damaged/,
    );
    await expectRefusal(png({ width: 900, depth: 8, colour: 0, passes: [[7, 200]] }), /rows are missing/);
    await expectRefusal(png({ width: 2 ** 30, depth: 8, colour: 0, passes: [[]] }), /Crop/);
  });
});

describe('PGM', () => {
  it.each([
    ['binary', bytes('P5 2 1 255\n', [10, 32]), 255, [10, 32]],
    ['binary with a Windows header', bytes('P5\r\n2 1\r\n255\r\n', [10, 32]), 255, [10, 32]],
    ['binary that starts with a line feed after a CR', bytes('P5 2 1 255\r', [10, 32]), 255, [10, 32]],
    ['two bytes a sample', bytes('P5\n# by GIMP\n2 1\n1023\n', [3, 255, 1, 0]), 1023, [1023, 256]],
    ['plain', bytes('P2#a\n2 #b\n1\n15\n 3 # c\n15'), 15, [3, 15]],
    ['plain after a byte-order mark', bytes('\xef\xbb\xbfP2 2 1 15 3 15\n'), 15, [3, 15]],
  ])('reads %s', async (_, content, peak, samples) => {
    expect(await decoded(content)).toEqual([{ width: 2, height: 1, peak, samples }]);
  });

  it.each([
    ['P5 2 2 255\nabc', /needs 4 samples, and it has 3/],
    ['P2 2 1 15 3 16', /row 1, column 2/],
    ['P2 2 1 15 3 x', /row 1, column 2/],
    ['P2 2 1 15 3 4 5', /has 3/],
    ['P5 2 x 255\n', /no PGM header/],
    ['P5 0 1 255\n', /no valid width/],
    ['P5 1 1 0\n\0', /1 to 65535/],
  ])('refuses %j', (content, message) => expectRefusal(bytes(content), message));
});

describe('Y4M', () => {
  /** Two frames of 3 × 1, each followed by `other` bytes of chroma. */
  const video = (tags, other) =>
    bytes(
      `YUV4MPEG2 W3 H1 F25:1 ${tags}\nFRAME\n`,
      [1, 2, 3],
      'x'.repeat(other),
      'FRAME Ip\n',
      [4, 5, 10],
      'x'.repeat(other),
    );

  it.each([
    ['Ip', 4],
    ['C420jpeg XYSCSS=420JPEG', 4],
    ['C420mpeg2', 4],
    ['C411', 2],
    ['C422', 4],
    ['C444', 6],
    ['C444alpha', 9],
    ['Cmono', 0],
  ])('steps over the chroma of %s', async (tags, other) => {
    expect((await decoded(video(tags, other), 9)).map(({ samples }) => samples)).toEqual([
      [1, 2, 3],
      [4, 5, 10],
    ]);
    expect(await decoded(video(tags, other), 1)).toHaveLength(1);
  });

  it('reads deep samples low byte first', async () => {
    const content = bytes('YUV4MPEG2 W1 H1 C420p10\nFRAME\n', [255, 3, 0, 2, 0, 2]);
    expect(await decoded(content)).toEqual([{ width: 1, height: 1, peak: 1023, samples: [1023] }]);
  });

  it('refuses what it would misread', async () => {
    await expectRefusal(video('C420', 4).subarray(0, -1), /frame 2.*--frames 1/, 2);
    await expectRefusal(video('C420', 6), /no FRAME mark/, 2);
    await expectRefusal(video('Crgb', 6), /unknown colour space/);
    await expectRefusal(bytes('YUV4MPEG2 W1 H1 Cmono10\nFRAME\n', [0, 4]), /10 bits/);
    await expectRefusal(bytes('YUV4MPEG2 W4\n'), /no valid width/);
  });
});

it('refuses other formats', async () => {
  await expectRefusal(bytes('\xff\xd8\xff\xe0'), /not a PNG, PGM or Y4M/);
  await expectRefusal(bytes(''), /empty/);
});
