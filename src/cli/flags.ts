/** The options of the command. Both parsers, `--help`, the docs and the shell completions are made from this table. */
import { formatNames } from '../formats';

export interface Flag {
  readonly flag: string;
  /** The name of its value, if it takes one. */
  readonly value?: string;
  /** The name of a value that it may have after an `=`. */
  readonly optionalValue?: string;
  readonly short?: string;
  /** If it is given several times, the values are joined as lines. */
  readonly joins?: boolean;
  /** Each of its values is kept. */
  readonly repeats?: boolean;
  /** It makes the command a loop over records. */
  readonly loops?: boolean;
  /** For `--help`. */
  readonly doc: string;
  /** Further sentences, in Markdown, for the docs. */
  readonly more?: string;
}

export const FLAGS = [
  { flag: '-e', value: 'code', joins: true, doc: 'run code in place of a script', more: 'Several are joined.' },
  {
    flag: '-n',
    loops: true,
    doc: 'run the code for each line, which is in line, with the fields $1, $2 and so on',
    more: 'With no files, or for `-`, it reads stdin.',
  },
  { flag: '-p', loops: true, doc: 'as -n, and print the value of the code; () drops the line' },
  {
    flag: '-w',
    value: 'test',
    loops: true,
    repeats: true,
    doc: 'keep the records for which test is true; without -e, print them as they came',
    more: 'If there are several, all must be true. It implies `-n`.',
  },
  {
    flag: '-F',
    value: 'separator',
    loops: true,
    doc: 'split fields at this string, not at runs of blanks; with a class in brackets, it is a pattern',
    more: 'In a plain string, `\\t` is a tab and `\\\\` a backslash. With `--csv` it must be one byte. It implies `-n`.',
  },
  {
    flag: '--split',
    value: 'pattern',
    loops: true,
    doc: 'split fields at the matches of a pattern, as in Perl',
    more: 'It implies `-n`, as do the next five.',
  },
  { flag: '-z', loops: true, doc: 'end each record at a NUL, not at a line end' },
  { flag: '--paragraphs', loops: true, doc: 'end each record at a run of empty lines' },
  { flag: '--slurp', loops: true, doc: 'take each whole file as one record' },
  { flag: '--start', value: 'pattern', loops: true, doc: 'begin a record at each line that matches a pattern' },
  {
    flag: '--match',
    value: 'pattern',
    loops: true,
    doc: 'make a record of the named groups of each line that matches, and pass over the others',
  },
  {
    flag: '-v',
    value: 'name=text',
    repeats: true,
    doc: 'bind a variable to the text, which is read as a number wherever a field would be',
    more: 'In `--sql` it is `:name`.',
  },
  { flag: '-b', value: 'code', joins: true, doc: 'run code before the first line' },
  { flag: '-E', value: 'code', joins: true, doc: 'run code after the last line' },
  {
    flag: '--from',
    value: 'format',
    loops: true,
    doc: `read the input as one of ${formatNames('reader')}`,
    more: 'It implies `-n`. The next four are short for it.',
  },
  { flag: '--csv', loops: true, doc: 'loop over the rows of a CSV file, with row and $name' },
  {
    flag: '--tsv',
    loops: true,
    doc: 'as --csv, for tab-separated text in which a quote is no different from other text',
  },
  {
    flag: '--jsonl',
    loops: true,
    doc: 'loop over JSON values, with row and $name',
    more: 'They are usually one to a line, but need not be.',
  },
  { flag: '--json', loops: true, doc: 'as --jsonl, but the elements of an array are the records, and -p indents' },
  {
    flag: '--header',
    value: 'n',
    doc: 'take line n as the header of a CSV file, or with 0 say that it has none',
  },
  { flag: '--footer', value: 'n', doc: 'drop the last n rows of a CSV file, or with 0 say that a total there is data' },
  { flag: '--comment', value: 'prefix', doc: 'skip the lines that start with prefix' },
  { flag: '--decimal', value: 'mark', doc: 'name the decimal mark of numbers, a point or a comma' },
  {
    flag: '--null',
    value: 'text',
    repeats: true,
    doc: 'count a field that is this text as missing, as an empty one is',
    more: 'It may be given several times.',
  },
  {
    flag: '--text',
    value: 'name',
    repeats: true,
    doc: 'keep this column as text in JSON and SQL, even if it holds only numerals',
    more: 'It may be given several times.',
  },
  {
    flag: '--skip-bad',
    doc: 'report and skip a record that cannot be read, or on which the code fails',
    more: 'The first ten are reported, and then their count. The status stays 0, unless every record is skipped.',
  },
  {
    flag: '--to',
    value: 'format',
    loops: true,
    doc: `write records as one of ${formatNames('writer')}`,
    more: 'It implies `-n`. Without `-e`, every record passes through.',
  },
  {
    flag: '--by',
    value: 'forms',
    loops: true,
    joins: true,
    doc: 'write a record for each distinct value of the forms, with its count',
    more: 'It implies `-n`, as do the next five. See [queries](queries.md).',
  },
  {
    flag: '--stats',
    value: 'forms',
    loops: true,
    joins: true,
    doc: 'write these statistics, such as (count) or (mean $age), of each group or of all the records',
  },
  { flag: '--sort', value: 'forms', loops: true, joins: true, doc: 'sort by the forms; (desc form) reverses one' },
  { flag: '--head', value: 'n', loops: true, doc: 'write only the first n records' },
  { flag: '--describe', loops: true, doc: 'write a summary of each column' },
  {
    flag: '-q',
    loops: true,
    doc: 'write nothing, and stop at the first record that passes; the status is 1 if none does',
  },
  { flag: '--sql', value: 'query', loops: true, doc: 'load the files into SQLite, and write the result of the query' },
  {
    flag: '-i',
    doc: 'edit the files in place, all or nothing',
    more: 'It needs `-p`, `-w`, `--sort` or `-n` written out, and refuses the options that would drop or convert records wholesale.',
  },
  { flag: '--diff', doc: 'with -i, write the changes as a unified diff, and change no file' },
  {
    flag: '--backup',
    value: 'suffix',
    doc: 'with -i, keep each old file under its name plus suffix',
    more: 'An earlier backup is replaced.',
  },
  {
    flag: '--encoding',
    value: 'name',
    doc: 'decode input from this encoding into UTF-8',
    more: 'With `utf-8`, bytes pass through, valid or not.',
  },
  {
    flag: '-j',
    value: 'count',
    doc: 'use this many cores, and not all of them',
    more: 'Records are [shared out](parallel.md) only where that gives the same result.',
  },
  { flag: '--check', doc: 'report syntax errors, unbound names, wrong argument counts and warnings, and run nothing' },
  {
    flag: '--test',
    doc: 'run the deftests of the files and folders, and report in TAP',
    more: 'The status is 1 if any fails.',
  },
  { flag: '--only', value: 'pattern', doc: 'with --test, run only the tests whose names match' },
  {
    flag: '--format',
    doc: 'set the indentation and blanks of the files and folders, or of stdin',
    more: 'With `--check` it only lists the files that would change. See [tools](tools.md).',
  },
  { flag: '--profile', doc: 'run, and then show on stderr where the time went' },
  { flag: '--lsp', doc: 'be a language server for an editor, on stdin and stdout' },
  {
    flag: '--bundle',
    doc: 'write the script, with the modules that it requires, as one file',
    more: 'See [handing over a script](sharing.md).',
  },
  {
    flag: '--no-warnings',
    optionalValue: 'names',
    repeats: true,
    doc: 'do not warn about the code or the input, or with names, silence only those warnings',
    more: 'Commas separate the names.',
  },
  { flag: '--emit-js', doc: 'show the compiled JavaScript and do not run it' },
  { flag: '--no-init', doc: 'do not read ~/.munger' },
  { flag: '--version', doc: 'show the version' },
  { flag: '--help', short: '-h', doc: 'show the options' },
] as const satisfies readonly Flag[];

/** What the command line has for each flag: its value, or true. */
export type Given = {
  [Each in (typeof FLAGS)[number] as Each['flag']]?: Each extends { repeats: true }
    ? string[]
    : Each extends { value: string }
      ? string
      : true;
};
