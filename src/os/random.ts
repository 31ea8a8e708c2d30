/** Random integers from the system's generator, fetched in batches. */
import { addon, orFault } from './addon';
import { retrying } from './descriptors';

const BATCH_WORDS = 2048;
const WORD_RANGE = 2 ** 32;

interface Calls {
  getrandom(bytes: Uint8Array, offset: number): number;
}

/** From the kernel. Node's own generator has state, which a fork would share. */
export function fillRandomly(bytes: Uint8Array): void {
  for (let filled = 0; filled < bytes.length;)
    filled += orFault(
      retrying(() => addon<Calls>().getrandom(bytes, filled)),
      'no random bytes',
    );
}

export class RandomSource {
  private readonly words = new Uint32Array(BATCH_WORDS);
  private unused = 0;

  /** Forgets what was fetched, which a forked child would otherwise share with its parent. */
  reseed(): void {
    this.unused = 0;
  }

  /** Uniform from 0 to `limit` - 1: a draw from the incomplete last multiple of `limit` is drawn again. */
  below(limit: number | bigint): number | bigint {
    if (typeof limit === 'number' && limit <= WORD_RANGE) {
      for (;;) {
        const draw = this.word();
        const result = draw % limit;
        if (draw - result + limit <= WORD_RANGE) return result;
      }
    }
    const wide = BigInt(limit);
    for (;;) {
      const draw = (BigInt(this.word()) << 32n) | BigInt(this.word());
      const result = draw % wide;
      if (draw - result + wide <= 2n ** 64n) return result;
    }
  }

  private word(): number {
    if (this.unused === 0) {
      fillRandomly(new Uint8Array(this.words.buffer));
      this.unused = BATCH_WORDS;
    }
    return this.words[--this.unused];
  }
}
