// `cmd jobscheduler`, with the replies and exit codes of JobSchedulerShellCommand.java.
import { jobDump, nameOf, uniqueId } from './job-dump.js';

/** For so long after its start, a job's process is still binding and `timeout` does not find it. */
const BINDING_MS = 400;

/** Options end at the first word without a dash. `known` maps each to the API level that brought it. */
function parse(device, args, known) {
  const options = {};
  const rest = [...args];
  while (rest[0]?.startsWith('-')) {
    const option = rest.shift();
    if (!(device.api >= known[option]?.api))
      return { refusal: { out: `Error: unknown option '${option}'\n`, code: 255 } };
    options[option] = known[option].takesValue ? rest.shift() : true;
  }
  return { options, owner: rest[0], id: Number(rest[1]) };
}

const NAMESPACE = { '-n': { api: 34, takesValue: true } };

function run(device, args) {
  const { refusal, options, owner, id } = parse(device, args, {
    '-f': { api: 24 },
    '-s': { api: 30 },
    ...NAMESPACE,
  });
  if (refusal) return refusal;
  const fail = (text, code) => ({ [device.api < 26 ? 'out' : 'err']: `${text}\n`, code });
  const where = `in package ${owner}${options['-n'] ? ` / namespace ${options['-n']}` : ''} / user 0`;
  const record = device.phone.jobs.find(id, options['-n']);
  if (!record || (record.info.scheduler ?? device.appId) !== owner)
    return fail(`Could not find job ${id} ${where}`, 23);
  const blocks = device.phone.jobs.run(
    record,
    options['-f'] ? 'force' : options['-s'] ? 'satisfied' : 'soft',
  );
  if (blocks.some(({ declared }) => declared))
    return fail(`Job ${id} ${where} has functional constraints but --force not specified`, 22);
  // Also for a job that Doze or a restriction holds.
  return `Running job${options['-f'] ? ' [FORCED]' : ''}\n`;
}

function stop(device, args, known, stopOf) {
  const { refusal, options, owner, id } = parse(device, args, known);
  if (refusal) return refusal;
  const { jobs, clock } = device.phone;
  const record = owner === device.appId ? jobs.find(id, options['-n']) : undefined;
  const hit =
    clock.now() - record?.execution?.startedAt > BINDING_MS &&
    jobs.stop(record, { ...stopOf(options), reason: 'shell', forced: true });
  // API 26 forgets that it found one.
  if (!hit || device.api === 26) return 'No matching executing jobs found.\n';
  return `${device.api >= 34 ? 'Stopping job' : 'Timing out'}: ${uniqueId(device, record.info)} ${nameOf(device, record.info)}\n`;
}

const from = (api, command) => (device, args) => (device.api >= api ? command(device, args) : undefined);

function alarms({ api, appId, phone }) {
  const all = phone.alarms.alarms;
  const rows = all.map(({ action, receiver, dueAt, intervalMs = 0, library }, index) => {
    const when = Math.round(phone.clock.epoch + dueAt);
    const times = api >= 31 ? `origWhen ${when} whenElapsed ${Math.round(dueAt)}` : `when ${when}`;
    const tag = library === 'expo-background-fetch' ? `${appId}/${receiver}` : action;
    const inSeconds = Math.max(Math.round((dueAt - phone.clock.now()) / 1000), 1);
    return `    RTC_WAKEUP #${index}: Alarm{f98ff0${index} type 0 ${times} ${appId}}\n      tag=*walarm*:${tag}\n      whenElapsed=+${inSeconds}s0ms window=0 repeatInterval=${intervalMs} count=0\n`;
  });
  return `  ${api >= 31 ? `${all.length} pending alarms: ` : `Pending alarm batches: ${all.length}`}\n${rows.join('')}`;
}

export const jobCommands = {
  'cmd jobscheduler run': run,
  'cmd jobscheduler timeout': from(26, (device, args) =>
    stop(device, args, NAMESPACE, () => ({ code: 3, name: 'timeout' })),
  ),
  'cmd jobscheduler stop': from(34, (device, args) =>
    stop(device, args, { ...NAMESPACE, '-s': { api: 34, takesValue: true } }, (options) => ({
      code: Number(options['-s'] ?? 13),
      name: 'unknown:-1',
    })),
  ),
  'cmd jobscheduler get-battery-charging': from(26, ({ phone }) => `${phone.conditions.charging}\n`),
  'cmd jobscheduler get-storage-not-low': from(26, ({ phone }) => `${!phone.conditions.storageLow}\n`),
  'dumpsys jobscheduler': (device, [owner]) =>
    owner === device.appId && device.installed ? jobDump(device) : `Invalid package: ${owner}\n`,
  'dumpsys alarm': alarms,
};
