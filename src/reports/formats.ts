export const FORMATS = ['json', 'junit', 'html'] as const;
export type Format = (typeof FORMATS)[number];

/** The format that a file's name asks for. */
export function formatOf(file: string): Format | undefined {
  if (/\.json$/i.test(file)) return 'json';
  if (/\.xml$/i.test(file)) return 'junit';
  return /\.html?$/i.test(file) ? 'html' : undefined;
}
