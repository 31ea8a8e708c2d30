import { expect, test } from 'vitest';
import { bytes, munger, scratch } from '../support';

/** Runs the command on one file, called `f` unless it is named. */
export function over(text, args, { name = 'f', env = {} } = {}) {
  return munger([...args, name], { cwd: scratch({ [name]: text }), env });
}

/** Each row is a title, the file, the options, what is printed, and what the one warning has, if there is to be one. */
export function reads(rows) {
  test.each(rows)('%s', (_, text, args, stdout, warning) => {
    const result = over(text, args);
    expect(result).toMatchObject({ stdout: bytes(stdout), status: 0 });
    if (warning === undefined) expect(result.stderr).toBe('');
    else expect(result.stderr).toMatch(new RegExp(`^munger: f:${warning.source}.*\\n$`));
  });
}

/** Each row is a title, the file, the options, and what the error has. */
export function refuses(rows, status = 1) {
  test.each(rows)('%s is refused', (_, text, args, message) => {
    expect(over(text, args)).toMatchObject({ stderr: expect.stringContaining(message), status });
  });
}
