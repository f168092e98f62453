import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execaNode } from 'execa';
import type { Manifest } from '../generator/bundle/manifest.js';
import { flagOf } from '../generator/messages.js';
import { PACKAGE_ROOT } from '../generator/package-root.js';

const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

export interface Timed {
  manifest: Manifest;
  /** Wall time, start-up included. */
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

/** A request as a command line. */
export function argumentsOf(request: object): string[] {
  return Object.entries(request).flatMap(([key, value]) =>
    key === 'transform' ? [value] : value === true ? [flagOf(key)] : [flagOf(key), String(value)],
  );
}

/** Runs the built `dctgen generate` in a process of its own, so that its time and peak memory are its own. */
export async function generateAlone(args: string[]): Promise<Timed> {
  const out = mkdtempSync(join(tmpdir(), 'dctgen-bench-'));
  try {
    const { stderr, durationMs } = await execaNode(
      join(PACKAGE_ROOT, 'dist', 'generator', 'cli', 'main.js'),
      ['generate', ...args, '--out', out],
      {
        nodeOptions: ['--import', REPORT_USAGE],
      },
    );
    const usage = JSON.parse(stderr.slice(stderr.lastIndexOf('\n') + 1)) as NodeJS.ResourceUsage;
    return {
      manifest: JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8')) as Manifest,
      seconds: Math.round(durationMs / 100) / 10,
      cpuSeconds: Math.round((usage.userCPUTime + usage.systemCPUTime) / 1e5) / 10,
      megabytes: Math.round(usage.maxRSS / 1024),
    };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
