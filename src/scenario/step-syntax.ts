import { UsageError, type SourcePosition } from '../errors.js';
import { isEmpty, type SourceNode } from './source.js';

/** A step as it stands in the file. */
export interface WrittenStep {
  name: string;
  position: SourcePosition;
  /** Absent for a bare step. */
  value?: SourceNode;
}

export interface StepSyntax {
  /** The key that a single value stands for, or a function that picks it from the value. */
  shorthand?: string | ((text: string) => string);
  /** Other spellings of keys, such as Maestro's. */
  aliases?: Record<string, string>;
}

export function splitStep(node: SourceNode): WrittenStep {
  const { position } = node;
  if (node.kind === 'scalar' && !isEmpty(node)) return { name: node.text.trim(), position };
  const [first, second] = node.kind === 'map' ? node.entries : [];
  if (!first)
    throw new UsageError('This step is empty.', { position, hint: 'Name a step, or remove the line.' });
  if (second) {
    throw new UsageError(`"${second.key}" stands beside the step "${first.key}".`, {
      position: second.keyPosition,
      hint: `If it is an option, write ${first.key} as a map and indent it under that. If it is a step, start it with "- ".`,
    });
  }
  return {
    name: first.key,
    position: first.keyPosition,
    value: isEmpty(first.node) ? undefined : first.node,
  };
}

/** A step's arguments in their long form. */
export function argumentsAsMap(
  { name, position, value }: WrittenStep,
  { shorthand, aliases = {} }: StepSyntax,
): SourceNode {
  if (!value) return { kind: 'map', position, entries: [] };
  if (value.kind === 'map') {
    const taken = new Set(value.entries.map(({ key }) => key));
    const entries = value.entries.map((entry) => {
      const key = Object.hasOwn(aliases, entry.key) ? aliases[entry.key] : undefined;
      if (key === undefined || taken.has(key)) return entry;
      taken.add(key);
      return { ...entry, key };
    });
    return { ...value, entries };
  }
  if (!shorthand) {
    throw new UsageError(`${name} does not take a single value.`, {
      position: value.position,
      hint: `Write "- ${name}" alone, or give it a map of options.`,
    });
  }
  const key =
    typeof shorthand === 'string' ? shorthand : shorthand(value.kind === 'scalar' ? value.text : '');
  return { kind: 'map', position: value.position, entries: [{ key, keyPosition: position, node: value }] };
}

/** The node on one line, with its variables left as they were written so that their values stay out of reports. */
export function inline(node: SourceNode): string {
  if (node.kind === 'scalar') return node.text.trim().replaceAll('\n', ' ');
  if (node.kind === 'list') return `[${node.items.map(inline).join(', ')}]`;
  const pairs = node.entries.map(({ key, node: child }) => `${key}: ${inline(child)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

/** A step that code builds, in the form that a file would give it. */
export function writtenStep(name: string, value?: unknown): WrittenStep {
  const position = { file: '', line: 0, column: 0 };
  const nodeOf = (item: unknown): SourceNode => {
    if (Array.isArray(item)) return { kind: 'list', position, items: item.map(nodeOf) };
    if (typeof item !== 'object' || item === null) {
      return {
        kind: 'scalar',
        position,
        text: String(item).replaceAll('${', () => '$${'),
        quoted: typeof item === 'string',
      };
    }
    const given = Object.entries(item).filter(([, child]) => child !== undefined);
    return {
      kind: 'map',
      position,
      entries: given.map(([key, child]) => ({ key, keyPosition: position, node: nodeOf(child) })),
    };
  };
  const node = value === undefined ? undefined : nodeOf(value);
  return { name, position, value: node?.kind === 'map' && node.entries.length === 0 ? undefined : node };
}
