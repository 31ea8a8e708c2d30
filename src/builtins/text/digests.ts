/** Hashes, secrets, and the hexadecimal in which they are written. */
import { createHash, createHmac, getHashes, timingSafeEqual } from 'node:crypto';
import { fillRandomly } from '../../os/random';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { Effect } from '../../runtime/traits';
import type { Value } from '../../values/values';

const MOST_RANDOM_BYTES = 64 * 1024 * 1024;

const bytesOf = (text: string): Buffer => Buffer.from(text, 'latin1');

/** The 0 that `getenv` gives for no variable must not become a secret that anyone can guess, as modern rules would make it. */
function secret(position: number, value: Value): string {
  if (typeof value === 'string') return value;
  throw wrongArgument(position, 'a string', value);
}

function digest(algorithm: string, text: string, key: string | undefined): string {
  try {
    return (key === undefined ? createHash(algorithm) : createHmac(algorithm, bytesOf(key)))
      .update(text, 'latin1')
      .digest('hex');
  } catch (error) {
    if (getHashes().includes(algorithm) && key === undefined) throw error;
    throw wrongArgument(1, 'the name of a hash, such as "sha256", "sha512", "sha1" or "md5"', algorithm);
  }
}

function randomBytes(count: number): string {
  if (count > MOST_RANDOM_BYTES) throw wrongArgument(1, `at most ${MOST_RANDOM_BYTES}`, count);
  const bytes = Buffer.allocUnsafe(count);
  fillRandomly(bytes);
  return bytes.toString('latin1');
}

export const digestTopic: Topic = {
  title: 'Hashes and secrets',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'digest algorithm:string text:string [key:any] -> string',
      'Returns the hash of the bytes of text, in hexadecimal. With key it is the HMAC. The algorithm is "sha256", "sha512", "sha1", "md5" or another that Node has.',
      (_, algorithm, text, key) => digest(algorithm, text, key === undefined ? key : secret(3, key)),
    ),
    builtin(
      'secure_equal a:any b:any -> bool',
      'Returns 1 if the strings a and b are the same bytes, else 0. The time that it takes does not tell where they differ, so it suits signatures and tokens.',
      (_, first, second) => {
        const [a, b] = [secret(1, first), secret(2, second)];
        return timingSafeEqual(bytesOf(a), bytesOf(a.length === b.length ? b : a)) && a.length === b.length;
      },
    ),
    builtin(
      'random_bytes count:count -> string',
      'Returns count bytes from the kernel, which are fit for keys and tokens.',
      (_, count) => randomBytes(count),
      { effects: Effect.State },
    ),
    builtin(
      'hex_encode text:string -> string',
      'Returns two hexadecimal digits, in lower case, for each byte of text.',
      (_, text) => bytesOf(text).toString('hex'),
    ),
    builtin(
      'hex_decode text:string -> string',
      'Returns the bytes that the hexadecimal digits of text stand for. Any other text is an error.',
      (_, text) => {
        const bytes = Buffer.from(text, 'hex');
        if (2 * bytes.length !== text.length) throw wrongArgument(1, 'pairs of hexadecimal digits', text);
        return bytes.toString('latin1');
      },
    ),
  ],
};
