/** What the bytes of a text that is not UTF-8 say about its encoding. */
import type * as Chardet from 'chardet';
import { loading } from '../os/packages';
import { isValidUtf8 } from './bytes';
import { EncodingFault, recode } from './encodings';

const HIGH_RUNS = /[\x80-\xff]+/g;
/** UTF-8's accented letters and punctuation, which as Windows-1252 would spell nothing that people write. */
const SURELY_UTF8 = /(?<![\x80-\xff])(?:\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf])+(?![\x80-\xff])/;
const FEW_STRAYS = 3;

/** What Western text does not have, when it is read as Windows-1252. */
const ODD_IN_WESTERN = new RegExp(
  [
    // Three bytes in a row with a letter among them, or a word that has no ASCII letter at all.
    String.raw`(?=[\x80-\xff]{0,2}[\xc0-\xff])[\x80-\xff]{3,}`,
    String.raw`(?<![A-Za-z\x80-\xff])(?:[\xc0-\xff][\xa1-\xff]|[\xa1-\xaa\xac-\xbe][\xc0-\xff])(?![A-Za-z\x80-\xff])`,
    // Bytes that have no character, and rare signs before a letter.
    String.raw`[\x81\x8d\x8f\x90\x9d]`,
    String.raw`[\x82\x83\x88\x89\x98\xa4\xa6\xa8\xac\xaf\xb8][A-Za-z\x80-\xff]`,
    // A sign or a capital inside a word, which is how the letters of other code pages come out.
    String.raw`(?<=[a-z])(?:[\x84\x86\x87\xa1-\xa5\xb1\xb3\xb6\xb9\xbc\xbe\xbf](?=[a-z])|[\x82\x8a\x8c\x8e\x9f])`,
  ].join('|'),
  'g',
);
const MOST_ODD_SHARE = 0.3;

/** Other code pages of the Latin alphabet pass for Western, but for spellings that no Western language has. */
const NEIGHBOURS: readonly (readonly [encoding: string, spelling: RegExp])[] = [
  ['windows-1250', /[a-z]{3}[\xb3\xb9\xbf]|[a-z][\xb3\xb9\xbf][a-z\xea\xf3]|\xf8[\xed\xe1]|[bdmnptv]\xec[a-z]/],
  ['windows-1254', /^(?![^]*[\xe1\xe6\xed\xf3\xfa])[^]*[a-z][\xf0\xfd\xfe]/],
  ['macintosh', /[a-z][\x8a\x8e\x9f]|[A-Z]\x9f[a-z]/],
];

/** With less text, or less of a lead, the detector is too often wrong to be followed. */
const LEAST_EVIDENCE = 60;
const LEAST_CONFIDENCE = 15;
const LEAST_LEAD = 1.8;
const MOST_SUGGESTED = 5;
const COMMON = [
  'windows-1251',
  'gb18030',
  'shift_jis',
  'euc-kr',
  'big5',
  'windows-1250',
  'windows-1253',
  'cp866',
  'cp850',
  'macintosh',
];

const totalLength = (parts: readonly string[] | null): number => parts?.join('').length ?? 0;

export const hasSureUtf8 = (text: string): boolean => SURELY_UTF8.test(text);

export function isMostlyUtf8(text: string): boolean {
  const runs = text.match(HIGH_RUNS) ?? [];
  const bad = runs.filter((run) => !isValidUtf8(run)).length;
  const good = runs.length - bad;
  return good > bad || (hasSureUtf8(text) && bad <= Math.max(good, FEW_STRAYS));
}

export function hasOnlyFewStrays(text: string): boolean {
  const runs = text.match(HIGH_RUNS) ?? [];
  return runs.length <= FEW_STRAYS && runs.every((run) => run.length === 1);
}

export function isPlausiblyWestern(text: string): boolean {
  return totalLength(text.match(ODD_IN_WESTERN)) <= MOST_ODD_SHARE * totalLength(text.match(HIGH_RUNS));
}

/** For text that is plausibly Western: another encoding that it may be in. */
export function likelyNeighbour(text: string): string | undefined {
  return NEIGHBOURS.find(([, spelling]) => spelling.test(text))?.[0];
}

function canDecode(name: string, text: string): boolean {
  try {
    return !/\xc2[\x80-\x9f]/.test(recode(name, 'utf-8', text));
  } catch (error) {
    if (error instanceof EncodingFault) return false;
    throw error;
  }
}

export function loadDetector(): typeof Chardet {
  return loading('chardet', () => require('chardet') as typeof Chardet);
}

/** The encodings in which the text is valid, the likeliest first. */
export function guessEncodings(text: string): { readonly names: readonly string[]; readonly isStrong: boolean } {
  // Digits and English around the words would drown the evidence. The last word may have been cut short.
  const words = text.replace(/[^\0-?]{1,200}$/, (word, at) => (at > 1000 ? '' : word)).match(/[^\0-?]+/g) ?? [];
  const sample = ` ${words.filter((word) => /[\x80-\xff]/.test(word)).join(' ')} `;
  const [best, ...others] = loadDetector()
    .analyse(Buffer.from(sample, 'latin1'))
    .map(({ name, confidence }) => ({ name: name.toLowerCase(), confidence }))
    .filter(({ name }) => !/^(utf|ascii|iso-8859-1$|windows-1252)/.test(name) && canDecode(name, sample));
  const rival = others.find(({ name }) => recode(name, 'utf-8', sample) !== recode(best.name, 'utf-8', sample));
  const isStrong =
    totalLength(sample.match(HIGH_RUNS)) >= LEAST_EVIDENCE &&
    best?.confidence >= Math.max(LEAST_CONFIDENCE, LEAST_LEAD * (rival?.confidence ?? 0));
  const detected = [best, ...others].filter((each) => each?.confidence > 0).map(({ name }) => name);
  const names = new Set([...detected, ...COMMON.filter((name) => canDecode(name, sample))]);
  return { names: [...names].slice(0, MOST_SUGGESTED), isStrong };
}
