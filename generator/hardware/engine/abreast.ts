import { byKernel, type UserLookup } from './lookup.js';
import type { Pass } from './pass.js';

/** For each kernel, the vectors that share a beat. */
export const abreastOf = ({ kernels, abreast }: Pass): number[] => abreast ?? kernels.map(() => 1);

export const goesAbreast = (pass: Pass): boolean => abreastOf(pass).some((count) => count > 1);

/** log2 of the vectors in a beat, in two bits. */
export function abreastLookup(name: string, pass: Pass): UserLookup {
  return byKernel(name, pass, abreastOf(pass).map(Math.log2), 2);
}
