import { formatDuration } from '../../timeline/units.js';
import type { Evidence } from '../evidence/index.js';
import { wasLeftOpen } from '../evidence/left-open.js';
import { describeProgress, finalStall, isUnaccountedFor } from '../evidence/losses.js';
import type { Transfer } from '../evidence/transfers.js';
import { nameOf } from '../evidence/uploads.js';
import type { Rule } from '../rule.js';

function explain({ started, ended }: Transfer, evidence: Evidence): { cause: string; hint: string } {
  if (evidence.between('app.state', started, ended).some(({ state }) => state === 'suspended')) {
    return {
      cause: ' The app was suspended, which stops every request that the system does not carry.',
      hint: "Upload from a file in a background session: react-native-background-upload with type 'raw', or expo-file-system.",
    };
  }
  return {
    cause: ended ? ' It was not sent again.' : ' The app was still waiting at the end.',
    hint: "Give the request a timeout and retry it. On Android, React Native's fetch and XMLHttpRequest wait for ever by default.",
  };
}

export const uploadStalled: Rule = (evidence) => {
  const isExplained = wasLeftOpen(evidence);
  return evidence.transfers.flatMap((transfer) => {
    const { route, started, progress, uploads } = transfer;
    const stall = finalStall(transfer, evidence);
    if (stall === undefined || isExplained(transfer) || !isUnaccountedFor(transfer, evidence)) return [];
    const { cause, hint } = explain(transfer, evidence);
    const name = uploads[0] ? nameOf(uploads[0]) : 'its body';
    return {
      at: (progress ?? started).at,
      subject: route,
      message: `${route} stopped after ${describeProgress(transfer)}, while sending ${name}, and nothing more came for ${formatDuration(stall)}.${cause}`,
      hint,
    };
  });
};
