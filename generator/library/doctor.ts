import { Job } from '../../sim/job.js';
import { findTool, installCommand, type Tool, type ToolName, TOOLS } from '../../sim/tools.js';
import { Refusal } from '../errors.js';

const SECONDS_TO_ANSWER = 60;

export interface ToolStatus {
  tool: string;
  /** `broken` is on PATH but does not start. */
  status: 'ok' | 'missing' | 'broken';
  neededFor: string;
  /** No command is refused without it. */
  optional?: boolean;
  version?: string;
  path?: string;
  /** The command that installs it; present unless it is `ok`. */
  install?: string;
}

export interface Diagnosis {
  /** Every tool works, unless it is optional and missing. */
  ok: boolean;
  tools: ToolStatus[];
}

async function examine(name: ToolName): Promise<ToolStatus> {
  const { title: tool, neededFor, optional }: Tool = TOOLS[name];
  const use = { neededFor, ...(optional && { optional }) };
  const [path, install] = [findTool(name), installCommand(name)];
  if (!path) return { tool, status: 'missing', ...use, install };
  const version = await Job.run({ timeLimit: SECONDS_TO_ANSWER }, (job) =>
    job.version(name).catch((error: unknown) => {
      if (error instanceof Refusal) return undefined;
      throw error;
    }),
  );
  return version
    ? { tool, status: 'ok', ...use, version, path }
    : { tool, status: 'broken', ...use, path, install };
}

/** Looks for the outside tools and starts each one. It installs nothing. */
export async function doctor(): Promise<Diagnosis> {
  const tools = await Promise.all((Object.keys(TOOLS) as ToolName[]).map(examine));
  return {
    ok: tools.every(({ status, optional }) => status === 'ok' || (optional && status === 'missing')),
    tools,
  };
}
