// docs/reference.md
import { byTopic } from './entries.mjs';

const escape = (text) => text.replace(/[\\<>*[\]`|&~]/g, '\\$&');
const anchor = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function paragraphs(doc) {
  const [first, ...others] = escape(doc).split('\n');
  return first + others.map((text) => (text.startsWith('- ') ? `\n  ${text}` : `\n\n  ${text}`)).join('');
}

function section([title, entries]) {
  const items = entries.map(
    ({ usage, kind, doc }) => `- \`${usage}\`${kind === 'function' ? '' : ` *${kind}*`}. ${paragraphs(doc)}`,
  );
  return `## ${title}\n\n${items.join('\n')}\n`;
}

export function referencePage({ entries, moduleEntries }) {
  const topics = byTopic([...entries, ...Object.values(moduleEntries).flat()]);
  const introduction =
    '# Reference\n\nEvery global name, and then the functions that `require` loads from each module.\n`[x]` is optional, and `x...` stands for any number of arguments. ' +
    '`npm run generate` writes this page from the declarations in the source.\n';
  const contents = `${topics.map(([title]) => `[${title}](#${anchor(title)})`).join(' ·\n')}\n`;
  return [introduction, contents, ...topics.map(section)].join('\n');
}
