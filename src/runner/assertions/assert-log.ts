import { choice, text } from '../../scenario/values.js';
import { ofType, type EventOf } from '../../timeline/events.js';
import { plural } from '../../timeline/units.js';
import { count, defineAssertion } from './assertion.js';
import { eventCheck } from './event-check.js';
import { patternObjection, textMatcher } from './text-pattern.js';

export const assertLog = defineAssertion({
  name: 'assertLog',
  summary: 'The app logged this text or /pattern/.',
  shape: {
    text: text.describe('Part of a line, or a /pattern/.'),
    source: choice(['app', 'library'])
      .optional()
      .describe("Only the app's own lines, or only those of its libraries' native side."),
    count,
  },
  shorthand: 'text',
  objection: (args) => patternObjection(args.text),
  needs: ['assertLog'],
  check(args, context) {
    const matches = textMatcher(args.text, 'part');
    const isRead = ({ source }: EventOf<'log'>): boolean =>
      args.source ? source === args.source : source !== 'system';
    return eventCheck(
      {
        expected: `a log line with ${JSON.stringify(args.text)}`,
        types: ['log'],
        count: args.count,
        matches: (line) => isRead(line) && matches(line.text),
        describe: (line) => `the app logged ${JSON.stringify(line.text.slice(0, 200))}`,
        instead() {
          const { length } = ofType(context.timeline.events, 'log').filter(isRead);
          return length === 0 ? 'the app logged nothing' : `the app logged ${plural(length, 'other line')}`;
        },
      },
      context,
    );
  },
});
