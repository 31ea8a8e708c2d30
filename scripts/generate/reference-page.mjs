// docs/reference.md
import { byTopic } from './entries.mjs';

const escape = (text) => text.replace(/[\\<>*[\]`|&~]/g, '\\$&');
const anchor = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function section([title, entries]) {
  const items = entries.map(
    ({ usage, kind, doc }) => `- \`${usage}\`${kind === 'function' ? '' : ` *${kind}*`}. ${escape(doc)}`,
  );
  return `## ${title}\n\n${items.join('\n')}\n`;
}

export function referencePage({ entries }) {
  const topics = byTopic(entries);
  const introduction =
    '# Reference\n\nEvery global name. `[x]` is optional, and `x...` stands for any number of arguments. ' +
    '`npm run generate` writes this page from the declarations in the source.\n';
  const contents = `${topics.map(([title]) => `[${title}](#${anchor(title)})`).join(' ·\n')}\n`;
  return [introduction, contents, ...topics.map(section)].join('\n');
}
