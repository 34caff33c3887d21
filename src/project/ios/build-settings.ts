import { dirname, resolve } from 'node:path';
import { readText } from '../files.js';

export type Settings = Record<string, unknown>;

const DEEPEST_REFERENCE = 16;

/** Replaces `$(NAME)`, `${NAME}` and `$(NAME:modifier)`. Later layers win; an unknown name gives undefined. */
export function expand(text: string, layers: readonly Settings[], depth = 0): string | undefined {
  if (depth > DEEPEST_REFERENCE) return undefined;
  const reference = /\$[({](\w+)((?::[\w=.-]+)*)[)}]/.exec(text);
  if (!reference) return text;
  const [whole, name = '', modifiers = ''] = reference;
  let value = setting(name, layers, depth + 1);
  if (value === undefined) return undefined;
  if (modifiers.includes('rfc1034identifier')) value = value.replace(/[^A-Za-z0-9.-]/g, '-');
  if (modifiers.includes('c99extidentifier')) value = value.replace(/\W/g, '_');
  if (modifiers.includes('lower')) value = value.toLowerCase();
  const expanded = text.slice(0, reference.index) + value + text.slice(reference.index + whole.length);
  return expand(expanded, layers, depth + 1);
}

function setting(name: string, layers: readonly Settings[], depth: number): string | undefined {
  let value: string | undefined;
  for (const layer of layers) {
    const own = layer[name];
    if (typeof own === 'string') value = own.replaceAll('$(inherited)', value ?? '');
  }
  return value === undefined ? undefined : expand(value, layers, depth);
}

/** The settings of an .xcconfig file and of those that it includes. */
export function readXcconfig(path: string, includedBy: readonly string[] = []): Settings {
  const settings: Settings = {};
  if (includedBy.includes(path)) return settings;
  for (const line of (readText(path) ?? '').split('\n')) {
    const included = /^\s*#include\??\s*"(.+)"/.exec(line)?.[1];
    if (included)
      Object.assign(settings, readXcconfig(resolve(dirname(path), included), [...includedBy, path]));
    const [, name, value] = /^\s*(\w+)\s*=\s*(.*?);?\s*$/.exec(line.replace(/\/\/.*/, '')) ?? [];
    if (name) settings[name] = value;
  }
  return settings;
}
