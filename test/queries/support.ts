import { expect, test } from 'vitest';
import { bytes, scratch, shell } from '../support';

const inBytes = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, bytes(text)]));

/** Each row maps a command line to what it prints, with a `|` for each line end. It must say nothing on stderr. */
export function prints(files, rows) {
  test.each(Object.entries(rows))('%s', (command, expected) => {
    const stdout = bytes(expected.replaceAll('|', '\n'));
    expect(shell(command, { cwd: scratch(inBytes(files)) })).toEqual({ stdout, stderr: '', status: 0 });
  });
}

/** Each row maps a command line to a part of its error. */
export function fails(files, rows, status = 1) {
  test.each(Object.entries(rows))('%s fails', (command, message) => {
    const result = shell(command, { cwd: scratch(inBytes(files)) });
    expect(result).toMatchObject({ stderr: expect.stringContaining(bytes(message)), status });
  });
}
