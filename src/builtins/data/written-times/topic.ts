import { readSimple } from '../../../formats/numerals/number';
import { builtin, type Topic } from '../../../runtime/declare';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { isDigit } from '../../../text/ascii';
import { bytes } from '../../../text/spans/arena';
import { formatAsSpan, formatTime, parseTime, parseUsual } from './conversion';

export const writtenTimeTopic: Topic = {
  title: 'Times as text',
  traits: { effects: Effect.Looks },
  builtins: [
    builtin(
      'parse_time text:string [format:any] [zone:string]',
      'Returns the time that text gives, in seconds since 1970: a fixnum, or a real if it has a fraction. A text with ' +
        'no offset is in zone, which is as for format_time, or else in UTC whatever TZ is. In an hour that the ' +
        'clocks repeat, it gives the earlier time. A date alone gives its first moment.\n' +
        'If format is left out or (), these layouts are read, with names in any case and the time of day optional:\n' +
        '- ISO 8601, with a T or a blank: "2026-03-12T10:00:00.5+01:00", "20260312T100000Z", "2026-W11-4".\n' +
        '- RFC 2822: "Thu, 12 Mar 2026 10:00:00 +0100". Only here may a year have two digits, for 1950 to 2049.\n' +
        '- The Common Log Format: "[12/Mar/2026:10:00:00 +0100]". A bracket that is not closed is an error, ' +
        'since field 4 of a log line has no offset.\n' +
        '- What date prints: "Thu Mar 12 10:00:00 EDT 2026".\n' +
        '- A stamp of syslog: "Mar 12 10:00:00". Its year is the latest that puts it no more than a day ahead.\n' +
        '- "12 March 2026", "March 12, 2026 3:00 PM" and "2026/03/12".\n' +
        'Any other, such as "03/04/2026", needs a format, which is that of strptime in English. %f and %N read the ' +
        'digits of a fraction, and %y is a year from 1969 to 2068. The directives for weeks are refused. A format ' +
        'with no date gives a time on 1 January 1970. One with a month but no year is an error.\n' +
        'A name in the text, or for %Z, may be Z, UTC, GMT, one such as Europe/Paris, or the abbreviation that zone ' +
        'has at that time. EST, PDT and the other North American ones are also known in RFC 2822 and in what date prints.\n' +
        'It is an error if the date or time does not exist, the weekday is wrong, or text is left over. A leap ' +
        'second counts as the second after it, and 24:00 as the next midnight.',
      (_, text, format, zone) => parseTime(text, format, zone),
      {
        spans: [
          spanForm('span value value', (_, start, end, format, zone) => parseUsual(bytes, start, end, format, zone)),
        ],
      },
    ),
    builtin(
      'format_time time:any [format:any] [zone:string] -> string',
      'Returns time as text. It is in seconds since 1970, as a fixnum, a real or a string of digits, and must lie in ' +
        'the years 0 to 9999. A real is rounded to microseconds.\n' +
        'If format is left out or (), the text is ISO 8601: "2026-03-12T09:00:00Z". A fraction adds three digits, or ' +
        'six if it needs them. Otherwise format is that of strftime, in English. It may also have %f for ' +
        'microseconds, %N for nanoseconds, %3N for milliseconds, and %:z for an offset with a colon. An unknown ' +
        'directive is an error.\n' +
        'The text is in UTC unless zone is given. That is a name such as "Asia/Tokyo", an offset such as "+02:00", ' +
        '"UTC", or "local" for the zone that TZ names. The names are those of the system package tzdata, and an unknown zone is an error.',
      (_, time, format, zone) => formatTime(time, format, zone),
      {
        spans: [
          spanForm('span value value -> span', (_, start, end, format, zone) =>
            formatAsSpan(
              isDigit(bytes[start]) && isDigit(bytes[end - 1]) ? readSimple(bytes, start, end) : undefined,
              format,
              zone,
            ),
          ),
          spanForm('value value value -> span', (_, time, format, zone) => formatAsSpan(time, format, zone)),
        ],
      },
    ),
  ],
};
