import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { EnvironmentError } from '../../errors.js';
import {
  ProgramNotFound,
  type CommandOptions,
  type CommandResult,
  type RunningProcess,
} from '../../system/processes.js';
import type { DeviceOptions } from '../device.js';

export const WITHOUT_XCODE =
  'Install Xcode and run `sudo xcode-select --switch /Applications/Xcode.app`, or use --device virtual-ios, which needs only Node.';

/** Runs Apple's tools. */
export class Xcrun {
  constructor(readonly options: Pick<DeviceOptions, 'processes' | 'env'> & { signal?: AbortSignal }) {}

  withSignal(signal: AbortSignal): Xcrun {
    return new Xcrun({ ...this.options, signal });
  }

  async run(args: readonly string[], options: CommandOptions = {}): Promise<CommandResult> {
    const { processes, env, signal } = this.options;
    try {
      return await processes.run('xcrun', args, { signal, ...options, env: { ...env, ...options.env } });
    } catch (cause) {
      if (!(cause instanceof ProgramNotFound)) throw cause;
      throw new EnvironmentError('Simulators and iPhones need Xcode, and there is no xcrun on PATH.', {
        hint: WITHOUT_XCODE,
        cause,
      });
    }
  }

  /** Starts a tool that stays. `ended` resolves once it has exited and its last line was handed over. */
  follow(args: readonly string[], onLine: (line: string) => void): FollowedProcess {
    const child = this.options.processes.start('xcrun', args, { env: this.options.env });
    // Writing to a tool that has just exited is reported by `ended`.
    child.stdin.on('error', () => undefined);
    const read = (input: Readable): Promise<void> =>
      new Promise((resolve) => {
        const lines = createInterface({ input, crlfDelay: Infinity });
        lines.on('line', onLine).on('error', () => resolve());
        input.on('close', resolve);
      });
    const ended = Promise.all([read(child.stdout), read(child.stderr), child.exited]).then(() => undefined);
    return { ...child, ended };
  }
}

export interface FollowedProcess extends RunningProcess {
  ended: Promise<void>;
}

/** Whether the promise settled in time. */
export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, ms, false)));
  return Promise.race([promise.then(() => true), late]).finally(() => clearTimeout(timer));
}

/** Kills the tool, and closes its pipes, which a child of its own may still hold. */
export async function abandon(child: FollowedProcess): Promise<void> {
  child.kill('SIGKILL');
  child.stdout.destroy();
  child.stderr.destroy();
  await settlesWithin(child.ended, 2000);
}
