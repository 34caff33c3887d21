import type { Processes } from '../system/processes.js';
import type { Project } from './app.js';
import { inspectProject } from './inspect.js';

/** The React Native or Expo project around a folder. */
export async function findProject(cwd: string, processes: Processes): Promise<Project | undefined> {
  return (await inspectProject(cwd, processes))?.project;
}
