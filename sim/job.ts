import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { type Progress, Refusal } from '../generator/errors.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import { scratchFailure } from '../generator/scratch.js';
import { inChunks } from '../generator/text-chunks.js';
import { withCleanup } from './cleanup.js';
import { requireTool, type ToolName, TOOLS } from './tools.js';

export const DEFAULT_TIME_LIMIT = 3600;
const HEARTBEAT_SECONDS = 15;

export interface JobOptions {
  /** Seconds for all the outside tools together. Default 3600. */
  timeLimit?: number;
  progress?: Progress;
}

export interface Finished {
  ok: boolean;
  /** Standard output and standard error, interleaved. */
  log: string;
}

/** The lines of a failed tool's log that say why. */
export function errorLines(log: string): string {
  const lines = log.split('\n').filter((line) => line.trim() !== '');
  const errors = lines.filter((line) => /error/i.test(line));
  return (errors.length > 0 ? errors.slice(0, 4) : lines.slice(-4))
    .map((line) => `  ${line.trim().slice(0, 200)}`)
    .join('\n');
}

function killGroup(pid: number | undefined): void {
  try {
    if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** Outside tools at work in one scratch folder, under one time limit. */
export class Job {
  private readonly started = Date.now();
  private toolsStarted?: number;
  /** What the heartbeat says. */
  step = 'Preparing';

  private constructor(
    readonly dir: string,
    private readonly options: JobOptions,
  ) {}

  /** The folder goes when `work` ends, however it ends. */
  static async run<T>(options: JobOptions, work: (job: Job) => Promise<T>): Promise<T> {
    let dir: string;
    try {
      dir = mkdtempSync(resolve(tmpdir(), 'dctgen-'));
    } catch {
      throw new Refusal(`Cannot make a scratch folder in ${tmpdir()}. Set TMPDIR to a writable folder.`);
    }
    const job = new Job(dir, options);
    const heartbeat = setInterval(
      () => options.progress?.(`${job.step} (${Math.round(job.seconds)} s so far)`),
      HEARTBEAT_SECONDS * 1000,
    );
    const remove = (): void => {
      clearInterval(heartbeat);
      rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
    };
    return withCleanup(remove, () => work(job));
  }

  get seconds(): number {
    return (Date.now() - this.started) / 1000;
  }

  announce(step: string): void {
    this.step = step;
    this.options.progress?.(step);
  }

  path(file: string): string {
    return join(this.dir, file);
  }

  write(files: BundleFiles): void {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
  }

  /** Writes a file of any length. Signals and the heartbeat get their turn between its chunks. */
  async writeLines(file: string, lines: Iterable<string>): Promise<void> {
    try {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      await writeFile(this.path(file), inChunks(lines));
    } catch (error) {
      throw scratchFailure(error);
    }
  }

  /** Runs a program in the folder, with no shell. It is stopped, and has failed, once a piece of its log `isHopeless`. */
  async execute(program: string, args: string[], isHopeless?: (text: string) => boolean): Promise<Finished> {
    const { execa } = await import('execa');
    const { timeLimit = DEFAULT_TIME_LIMIT } = this.options;
    this.toolsStarted ??= Date.now();
    // In a process group of its own, so that its children (cc1plus, abc) can be stopped with it.
    const child = execa(program, args, {
      cwd: this.dir,
      // A killed tool's temporary files go with the folder. Yosys puts this path in a shell command unquoted.
      env: { TMPDIR: '.' },
      detached: process.platform !== 'win32',
      stdin: 'ignore',
      all: true,
      reject: false,
    });
    let [late, abandoned] = [false, false];
    child.all.on('data', (text: Buffer) => {
      abandoned ||= isHopeless?.(text.toString()) ?? false;
      if (abandoned) killGroup(child.pid);
    });
    const timer = setTimeout(
      () => {
        late = true;
        killGroup(child.pid);
      },
      Math.min(2 ** 31 - 1, Math.max(0, this.toolsStarted + timeLimit * 1000 - Date.now())),
    );
    const stop = (): void => {
      clearTimeout(timer);
      killGroup(child.pid);
    };
    const result = await withCleanup(stop, async () => await child);
    if (late) {
      throw new Refusal(
        `${this.step}: stopped at the time limit of ${timeLimit} s. Allow more with --time-limit SECONDS.`,
      );
    }
    if (result.signal === 'SIGKILL' && !abandoned) {
      throw new Refusal(`${this.step}: ${program} was killed, perhaps for lack of memory.`);
    }
    return { ok: !result.failed, log: result.all || (result.failed ? (result.shortMessage ?? '') : '') };
  }

  /** The log of a program that must succeed. `failure` opens the refusal if it does not. */
  async require(program: string, args: string[], failure: string): Promise<string> {
    const { ok, log } = await this.execute(program, args);
    if (!ok) throw new Refusal(`${failure}:\n${errorLines(log)}`);
    return log;
  }

  /** Such as "5.006". */
  async version(tool: ToolName): Promise<string> {
    const { title, versionFlag } = TOOLS[tool];
    const log = await this.require(requireTool(tool), [versionFlag], `${title} does not start`);
    return (
      /\d+\.\d+(\.\d+)?(\+\d+)?/.exec(log.split('\n')[0].replace(/\(.*?\) (?=\d)/, ''))?.[0] ?? 'unknown'
    );
  }
}
