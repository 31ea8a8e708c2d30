/** The options of the command. `--help`, the manual page and the shell completions are all made from this list. */

export interface Flag {
  readonly flag: string;
  /** The name of its value, if it takes one. */
  readonly value?: string;
  readonly doc: string;
}

export const FLAGS: readonly Flag[] = [
  { flag: '-e', value: 'code', doc: 'run code in place of a script' },
  { flag: '-n', doc: 'run the code for each line, with line, nr, fnr, filename, (field N) and (nf)' },
  { flag: '-p', doc: 'as -n, and print the value of the code; () drops the line' },
  { flag: '-F', value: 'separator', doc: 'split fields at this string, not at blanks; \\t is a tab' },
  { flag: '-b', value: 'code', doc: 'run code before the first line' },
  { flag: '-E', value: 'code', doc: 'run code after the last line' },
  { flag: '--csv', doc: 'loop over the rows of a table, with row and (field "name")' },
  { flag: '--jsonl', doc: 'loop over JSON Lines, with row and (field "name")' },
  { flag: '-i', doc: 'edit the files in place, all or nothing' },
  { flag: '--backup', value: 'suffix', doc: 'with -i, keep each old file under its name plus suffix' },
  { flag: '--encoding', value: 'name', doc: 'decode input from this encoding into UTF-8' },
  { flag: '-j', value: 'count', doc: 'split the files over this many processes; output keeps its order' },
  { flag: '--check', doc: 'report syntax errors, unbound names and wrong argument counts, and run nothing' },
  { flag: '--emit-js', doc: 'show the compiled JavaScript and do not run it' },
  { flag: '--no-init', doc: 'do not read ~/.munger' },
  { flag: '--version', doc: 'show the version' },
  { flag: '--help', doc: 'show the options' },
];
