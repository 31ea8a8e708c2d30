// The XML parser must take time in proportion to the size of a document.
import { atMost } from '../lib/checks.mjs';
import { cached } from '../lib/data.mjs';
import { subjectOf } from '../lib/measure.mjs';
import { example } from '../lib/programs.mjs';

const entry = (id) =>
  `<entry id="e${id}"><title>Part ${id} &amp; caf&#233;</title><!-- draft -->\n` +
  `  <body><![CDATA[if (a < ${id}) print "b";]]> Written for &site; in week ${id % 52}.</body></entry>\n`;

const feed = (mb) =>
  cached(`${mb}mb-feed.xml`, (append) => {
    let text = '<!DOCTYPE feed [<!ENTITY site "<b>us</b>"><!ATTLIST entry lang NMTOKEN "en">]>\n<feed>\n';
    for (let id = 0; text.length < mb * 1_000_000; id++) text += entry(id);
    append(`${text}</feed>\n`);
  });

const job = (mb) => ({
  name: `xml2alist_${mb}mb`,
  programs: () => [example('xml2alist', feed(mb))],
});

export default {
  title: 'xml2alist on 2 MB and on 20 MB',
  jobs: [job(2), job(20)],
  checks(results) {
    const [small, large] = results.map(subjectOf);
    return [atMost('time at 20 MB over time at 2 MB', large.seconds / small.seconds, 11)];
  },
};
