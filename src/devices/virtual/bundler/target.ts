import { dirname, join, relative, sep } from 'node:path';
import { packagePath } from '../../../system/paths.js';
import type { Platform } from '../../../timeline/vocabulary.js';

/** All that a bundle depends on, but for files. */
export interface Target {
  entry: string;
  /** The project's folder. */
  root: string;
  platform: Platform;
  /** A user's app is built like a debug build, which is what runs on an emulator too. */
  mode: 'development' | 'production';
  mocks: Record<string, string>;
  /** The `EXPO_PUBLIC_*` variables of rnbg's own environment. */
  variables: Record<string, string>;
  expoConfig?: object;
}

export const HARNESS_FOLDER = packagePath('native-harness', 'react-native');
export const HARNESS_ENTRY = join(HARNESS_FOLDER, 'index.ts');

export function runtimePath(file: string): string {
  return packagePath('dist', 'runtime', file);
}

/** The published package lacks the harness's libraries, so it carries the harness and its examples ready-bundled. */
export function prebuiltStem(entry: string): string | undefined {
  const name = /^(index|examples\/[^/]+)\.[jt]sx?$/.exec(withSlashes(relative(HARNESS_FOLDER, entry)))?.[1];
  return name && packagePath('dist', 'harness', name);
}

export function withSlashes(path: string): string {
  return path.split(sep).join('/');
}

export function isInPackage(path: string): boolean {
  return /[\\/]node_modules([\\/]|$)/.test(path);
}

/** The folder and those above it, nearest first. */
export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
