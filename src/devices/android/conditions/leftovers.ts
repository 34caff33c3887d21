import { EnvironmentError } from '../../../errors.js';
import { shellLine, shellQuote } from '../../../system/quote.js';
import type { JournalEntry } from '../../journal.js';
import type { DeviceShell } from '../shell.js';

/** A file of the app's own waits under this name while a scenario's file has its place. */
export const KEPT_SUFFIX = '.rnbg-kept';

/** A line of `sh`, run as the app in its data folder. */
export const asApp = (appId: string, line: string): string[] => ['run-as', appId, 'sh', '-c', line];

/** How to take away the things that a run puts on a device, as opposed to the settings that it changes. */
export const REMOVALS: Record<string, (entry: JournalEntry, shell: DeviceShell) => Promise<unknown>> = {
  tunnel: async ({ subject, previous }, { transport }) =>
    transport.tunnels?.close({ devicePort: Number(subject), hostPort: Number(previous) }),

  scratchFile: ({ subject = '' }, shell) => shell.run(['rm', '-f', subject]),

  async appFile({ app = '', subject = '', previous }, shell) {
    const kept = subject + KEPT_SUFFIX;
    const line =
      previous === 'kept'
        ? `if [ -f ${shellQuote(kept)} ]; then ${shellLine(['mv', '-f', kept, subject])}; fi`
        : shellLine(['rm', '-f', subject]);
    const { exitCode, text } = await shell.run(asApp(app, line));
    // An app that run-as now refuses has been removed or replaced.
    if (exitCode !== 0 && !text.startsWith('run-as:')) throw new EnvironmentError(text.trim());
  },
};
