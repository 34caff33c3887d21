export const PLATFORMS = ['android', 'ios'] as const;
export type Platform = (typeof PLATFORMS)[number];

export const APP_STATES = ['foreground', 'background', 'suspended', 'notRunning'] as const;
export type AppState = (typeof APP_STATES)[number];

export const NETWORKS = ['wifi', 'metered', 'offline'] as const;
export const STANDBY_BUCKETS = ['active', 'working_set', 'frequent', 'rare', 'restricted'] as const;

/** What `setDevice` changes. */
export interface Conditions {
  network: (typeof NETWORKS)[number];
  charging: boolean;
  /** Per cent. */
  battery: number;
  storageLow: boolean;
  doze: boolean;
  standbyBucket: (typeof STANDBY_BUCKETS)[number];
  batterySaver: boolean;
  dataSaver: boolean;
  backgroundRestricted: boolean;
  backgroundRefresh: boolean;
  screen: 'on' | 'off';
}

export interface TaskName {
  /** The name that the app's JavaScript uses where it is known; otherwise the OS's. */
  id: string;
  /** Its other names: the job id, the BGTaskScheduler identifier, the Expo task names. */
  aliases: string[];
}

export function isNamed(task: TaskName, id: string): boolean {
  return task.id === id || task.aliases.includes(id);
}
