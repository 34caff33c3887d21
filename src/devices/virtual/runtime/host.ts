import type { AppHost } from '../app-host.js';

/** The app's process. This folder is bundled with the app, and reaches the device through nothing else. */
export const host = (globalThis as unknown as { __rnbg: AppHost }).__rnbg;

/** Runs the app's code for the device. What it throws is the app's crash, not a failure of the call. */
export function crashOnError(run: () => void): void {
  try {
    run();
  } catch (error) {
    host.crash(error);
  }
}
