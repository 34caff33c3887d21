import { formatSize } from '../../timeline/units.js';
import { deliveries, isBinaryType } from '../evidence/uploads.js';
import type { Rule } from '../rule.js';

/** With no file to compare it to, less than this may be a word or a token. */
const SHORTEST_UNKNOWN_FILE = 48;

export const uploadBase64: Rule = (evidence) =>
  deliveries(evidence).flatMap(
    ({ upload: { at, bytes, sha256, decoded, contentType }, transfer: { route } }) => {
      const files = evidence.of('file.provided');
      if (!decoded || files.some((file) => file.sha256 === sha256)) return [];
      const file = files.find((candidate) => candidate.sha256 === decoded.sha256);
      if (!file && !(isBinaryType(contentType) && decoded.bytes >= SHORTEST_UNKNOWN_FILE)) return [];
      const what = file
        ? `${file.name} (${formatSize(file.bytes)}) once decoded`
        : `declared as ${contentType}`;
      return {
        at,
        subject: route,
        message: `${route} delivered ${formatSize(bytes)} of base64 text, which is ${what}. A server stores that text, a third larger, and the file will not open.`,
        hint: 'Send bytes or a file reference: { uri }, a Blob, an ArrayBuffer or wrap(path). No header makes a server decode base64.',
      };
    },
  );
