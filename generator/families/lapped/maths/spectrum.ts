/** A radix-2 FFT of one length, with its tables and buffers. */
class Fft {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly reversed: Uint32Array;

  constructor(private readonly length: number) {
    [this.re, this.im] = [new Float64Array(length), new Float64Array(length)];
    this.cos = this.re.map((_, k) => Math.cos((Math.PI * k) / length));
    this.sin = this.re.map((_, k) => -Math.sin((Math.PI * k) / length));
    this.reversed = new Uint32Array(length);
    for (let k = 1; k < length; k++)
      this.reversed[k] = (this.reversed[k >> 1] >> 1) | (k & 1 ? length >> 1 : 0);
  }

  /** |H(πk/length)| for k = 0…length. Even taps go in as real parts and odd taps as imaginary ones. */
  magnitudes(taps: ArrayLike<number>): Float64Array {
    const { length, re, im, cos, sin, reversed } = this;
    // The padding is zeros, so the first passes would only copy each value along a run.
    const run = length / 2 ** Math.ceil(Math.log2(Math.max(taps.length / 2, 1)));
    for (let start = 0; start < length; start += run) {
      const tap = 2 * reversed[start];
      const [even, odd] = [tap < taps.length ? taps[tap] : 0, tap + 1 < taps.length ? taps[tap + 1] : 0];
      re.fill(even, start, start + run);
      im.fill(odd, start, start + run);
    }
    for (let span = run; span < length; span *= 2) {
      for (let k = 0, stride = length / span; k < span; k++) {
        const c = cos[k * stride];
        const s = sin[k * stride];
        for (let a = k, b = k + span; a < length; a += 2 * span, b += 2 * span) {
          const x = c * re[b] - s * im[b];
          const y = c * im[b] + s * re[b];
          re[b] = re[a] - x;
          im[b] = im[a] - y;
          re[a] += x;
          im[a] += y;
        }
      }
    }
    const result = new Float64Array(length + 1);
    result[0] = Math.abs(re[0] + im[0]);
    result[length] = Math.abs(re[0] - im[0]);
    for (let k = 1, mirror = length - 1; k < length; k++, mirror--) {
      const oddRe = im[k] + im[mirror];
      const oddIm = re[mirror] - re[k];
      const x = re[k] + re[mirror] + cos[k] * oddRe - sin[k] * oddIm;
      const y = im[k] - im[mirror] + cos[k] * oddIm + sin[k] * oddRe;
      result[k] = Math.sqrt(x * x + y * y) / 2;
    }
    return result;
  }
}

const OVERSAMPLING = 16;
const transforms = new Map<number, Fft>();

/** |H(ω)| at equal steps from 0 to π, both included, with 16 or more points to a side lobe. */
export function magnitudeResponse(taps: ArrayLike<number>): Float64Array {
  const length = 2 ** Math.ceil(Math.log2((OVERSAMPLING * taps.length) / 2));
  const fft = transforms.get(length) ?? new Fft(length);
  transforms.set(length, fft);
  return fft.magnitudes(taps);
}

/** H(ω) = Σₙ h[n] · e^(−jωn), with ω in units of π. */
export function responseAt(taps: ArrayLike<number>, frequency: number): { re: number; im: number } {
  const [cos, sin] = [Math.cos(Math.PI * frequency), -Math.sin(Math.PI * frequency)];
  let [re, im] = [0, 0];
  for (let n = taps.length - 1; n >= 0; n--) {
    const next = re * cos - im * sin + taps[n];
    im = re * sin + im * cos;
    re = next;
  }
  return { re, im };
}
