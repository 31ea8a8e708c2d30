// --sql on random tables: it gives them back unchanged, and agrees with one-liners.
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { bytes, munger, scratch } from '../support';

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEEDS = Array.from({ length: 4 * SCALE }, (_, seed) => seed + 1);

const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const csv = (rows) => rows.map((cells) => `${cells.map(quoted).join(',')}\n`).join('');

/** Each makes the cells of one column. The first cell of each shows its decimal mark. */
function spellings({ below, pick }) {
  const whole = () => `${below(10 ** (1 + below(7)))}`;
  const sign = () => pick(['', '', '-']);
  const fraction = () => `${below(1000)}`.padStart(3, '0').slice(below(3));
  const grouped = (gap) => whole().replace(/\B(?=(\d{3})+$)/g, gap);
  return {
    integer: ['5', () => `${Number(sign() + whole()) || 0}`],
    padded: ['007', () => whole().padStart(8, '0')],
    decimal: [
      '1.50',
      () => pick([whole(), `${sign()}${whole()}.${fraction()}`, `+${whole()}`, `.${fraction()}`, `${below(99)}e2`]),
    ],
    english: ['1,000.5', () => sign() + grouped(',') + pick(['', `.${fraction()}`])],
    german: ['2,5', () => sign() + grouped('.') + pick(['', `,${fraction()}`])],
    french: ['2,5', () => sign() + grouped(bytes(pick([' ', '\u00a0', '\u202f']))) + pick(['', `,${fraction()}`])],
    swiss: ['1.5', () => `${grouped("'")}.${fraction()}`],
  };
}

describe.each(SEEDS)('seed %i', (seed) => {
  test('select * gives back any table', () => {
    const random = seeded(seed);
    const { below, pick } = random;
    const odd = () => Array.from({ length: below(6) }, () => pick([...'0019.,-e x"\'\n', bytes('é')])).join('');
    const makers = [...Object.values(spellings(random)).map(([, make]) => make), odd, () => `${below(1e9)}`.repeat(3)];
    const columns = Array.from({ length: 12 }, () => [pick(makers), pick(makers)].slice(below(2)));
    const rows = Array.from({ length: 800 }, (_, at) => [
      `r${at}`,
      ...columns.map((each) => (below(9) ? pick(each)() : '')),
    ]);
    const text = csv([['id', ...columns.map((_, at) => `${pick(['c', 'C', 'in', 'a b'])}${at}`)], ...rows]);
    const result = munger(['--header', '1', '--sql', 'select * from t', 'f.csv'], { cwd: scratch({ 'f.csv': text }) });
    expect(result).toEqual({ stdout: text, stderr: '', status: 0 });
  });

  test('and any flat JSON', () => {
    const { below, pick } = seeded(seed);
    const kinds = [
      ['1', '-7', '9223372036854775807'],
      ['1.10', '12e3', '-0', '123456789012345678901'],
      ['"1"', '"007"', '"1.10"'],
      ['"x"', '""', '"true"', '"[1]"', '"1\\u0000t"', '"a\\u0000s"', bytes('"é"')],
      ['true', 'false'],
      ['[]', '[1,{"a":"b"}]', '{}'],
    ];
    const columns = Array.from({ length: 20 }, () => [
      'null',
      ...Array.from({ length: 1 + below(3) }, () => pick(kinds)).flat(),
    ]);
    const text = Array.from({ length: 300 }, () => `{${columns.map((cells, at) => `"k${at}":${pick(cells)}`)}}\n`).join(
      '',
    );
    expect(munger(['--sql', 'select * from t'], { input: text })).toEqual({ stdout: text, stderr: '', status: 0 });
  });

  test('filters, sorts and sums agree with one-liners', () => {
    const random = seeded(seed);
    const { below, pick } = random;
    for (const [name, [first, make]] of Object.entries(spellings(random))) {
      const rows = Array.from({ length: 300 }, (_, at) => [
        `r${at}`,
        `g${below(4)}`,
        at === 0 ? first : below(12) ? make() : '',
      ]);
      const cwd = scratch({ 'f.csv': csv([['id', 'g', 'v'], ...rows]) });
      const run = (...args) => {
        const { stdout, stderr } = munger(['--to', 'tsv', ...args, 'f.csv'], { cwd });
        expect(stderr).toBe('');
        return stdout;
      };
      const query = (text) => run('--sql', text).replace(/.*\n/, '');
      const [operator, limit] = [pick(['<', '<=', '>', '>=']), pick(['0', '1.125', '500', '-20.5', '12345'])];
      expect(query(`select id from t where v ${operator} ${limit}`), name).toBe(
        run('-w', `(${operator} $v ${limit})`, '-ne', '(println $id)'),
      );
      const sorted = [
        '-w',
        '(not (eq $v ""))',
        '-ne',
        '(push s (list $id (+ $v 0)))',
        '-E',
        '(emit (mapcar car (sort_by cadr (flatten s))))',
      ];
      expect(query('select id from t where v is not null order by v, rowid'), name).toBe(run(...sorted));
      const sums = run('-ne', '(tally s $g $v)', '-E', '(emit s)');
      expect(query('select g, sum(v) from t group by g order by min(rowid)'), name).toBe(sums);
    }
  });
});
