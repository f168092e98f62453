import { resolve } from 'node:path';
import { type Progress, unlessRefused } from '../errors.js';
import { buildHardware } from '../hardware/build.js';
import type { BundleFiles, Target } from '../hardware/hardware.js';
import { shellWord } from '../shell-word.js';
import type { Bundle } from './bundle.js';

/** Comments name the target even where it changes nothing. */
function codeOf(files: BundleFiles): string {
  return Object.values(files)
    .map((text) => text.replace(/\/\/.*/g, ''))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/**
 * Advises a core made for `target`, if the target would change its RTL. Many cores are the same on
 * several fabrics, and only building the other one tells.
 */
export function noteOtherTarget(
  { dir, manifest, spec, design }: Bundle,
  rtl: BundleFiles,
  target: Target,
  progress: Progress,
): void {
  if (target === manifest.target) return;
  progress.step?.(`Seeing whether a core made for ${target} would differ`);
  const codeFor = (fabric: Target): string | undefined =>
    unlessRefused(() =>
      codeOf(
        buildHardware(design, { ...spec, target: fabric, top: manifest.top, header: '' }).hardware.files,
      ),
    );
  const other = codeFor(target);
  // The RTL on disk may differ for other reasons: an older dctgen wrote it, or its user edited it.
  const differs = other !== undefined && other !== codeOf(rtl) && other !== codeFor(manifest.target);
  progress.step?.();
  if (!differs) return;
  const [from, to] = [resolve(dir, 'spec.json'), `${resolve(dir)}_${target}`].map(shellWord);
  progress(
    `Note: This core was optimised for ${manifest.target}. One made for ${target} has the same outputs from other RTL, and is usually smaller there. To compare:\n` +
      `  dctgen generate --spec ${from} --target ${target} --out ${to}`,
  );
}
