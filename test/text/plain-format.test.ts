import { expect, test } from 'vitest';
import { readByFormat } from '../../src/text/time/parse-format';
import { readPlainly } from '../../src/text/time/plain-format';
import { timeOf } from '../../src/text/time/stated-time';
import { writeTime } from '../../src/text/time/writing';
import { zoneNamed } from '../../src/text/time/zones';
import { useAddon } from '../../src/os/addon';
import { builtAddon } from '../addon';
import { seeded } from '../random';

useAddon(builtAddon);

const FORMATS = [
  '%d/%m/%Y',
  '%Y%m%d%H%M%S',
  '%F %T.%f',
  '%a, %e %b %Y %R %z',
  '[%d/%b/%Y:%T]',
  '%m.%d.%Y %H',
  '%FT%T%:z',
];

test.for(FORMATS)('reading %s from bytes gives what the whole reader does, or declines', (format) => {
  const { below, pick } = seeded(format.length);
  let taken = 0;
  for (let round = 0; round < 2000; round++) {
    const zone = zoneNamed(pick(['UTC', 'Europe/Paris', 'America/Sao_Paulo', '+05:30']));
    const written = writeTime(below(2_000_000) * 1013 + below(1000) / 1000, format, zone);
    const at = below(written.length);
    const text = pick([
      written,
      written.slice(0, at) + pick(['', '0', '9', ' ', 'x', '31']) + written.slice(at + below(2)),
    ]);
    const time = readPlainly(Buffer.from(`${text}12`), 0, text.length, format, zone);
    if (time === undefined) continue;
    taken++;
    expect(time, text).toBe(timeOf(readByFormat(text, format), zone));
  }
  expect(taken).toBeGreaterThan(500);
});
