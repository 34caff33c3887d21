import { formatSize } from '../../timeline/units.js';
import type { Evidence } from '../evidence/index.js';
import { deliveries, isBinaryType, type Delivery } from '../evidence/uploads.js';
import type { Rule } from '../rule.js';

/** These send nothing but files, so a request of theirs is never meant to have no body. */
const FILE_UPLOADERS = /background-upload|file-system/;

function unreadablePath({ transfer }: Delivery, evidence: Evidence): string | undefined {
  const { started, call } = transfer;
  const failure = evidence.lastBefore('file.unreadable', transfer.ended ?? started);
  return failure && failure.at >= (call?.opened ?? started).at ? failure.path : undefined;
}

function expectedSize(name: string | undefined, evidence: Evidence): string {
  const files = evidence.of('file.provided');
  const named = files.find((file) => name?.endsWith(file.name) || name?.endsWith(encodeURI(file.name)));
  const file = named ?? (files.length === 1 ? files[0] : undefined);
  return file ? `, where ${file.name} has ${formatSize(file.bytes)}` : '';
}

function fixFor(path?: string): string {
  if (path?.includes('file:')) return 'Take the file:// prefix off the path before wrapping it.';
  if (path && /%20| /.test(path))
    return 'The path has a space, which the library reads as part of a URL. Copy the file to a name without one.';
  return 'Check that the file exists and is written before the upload starts: some libraries send nothing for a missing file, and report success.';
}

export const uploadEmpty: Rule = (evidence) =>
  deliveries(evidence).flatMap((delivery) => {
    const { upload, transfer } = delivery;
    const { at, bytes, form, contentType, filename, placeholder } = upload;
    const subject = transfer.route;
    const isNamed = form === 'multipart' ? filename !== undefined : form !== 'raw';
    const meantAsFile = isNamed || isBinaryType(contentType);
    if (placeholder !== undefined && meantAsFile && upload.resembles.length === 0) {
      const message = `${subject} delivered the text ${placeholder} in place of a file${expectedSize(placeholder, evidence)}.`;
      const hint =
        "Send the file's content: a { uri } body, a Blob, or the library's wrap(path). A string is sent as it is.";
      return { at, subject, message, hint };
    }
    if (bytes > 0) return [];
    const path = unreadablePath(delivery, evidence);
    const isSuspect = meantAsFile || FILE_UPLOADERS.test(transfer.call?.opened.via ?? '');
    // A scenario may provide an empty file on purpose.
    if (path === undefined && (!isSuspect || upload.resembles.length > 0)) return [];
    const cause = path === undefined ? '' : ` The library could not read ${path}.`;
    const message = `${subject} succeeded with 0 bytes${expectedSize(path ?? filename, evidence)}.${cause}`;
    return { at, subject, message, hint: fixFor(path) };
  });
