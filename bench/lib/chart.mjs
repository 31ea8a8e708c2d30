// Draws a suite's ratios as bars on a log scale, to the left of 1 where Munger is faster and to the right where slower.
// A job's bar is that of its slowest spelling.
const [WIDTH, ROW, TOP, MIDDLE, DOUBLING] = [720, 24, 64, 440, 190];
const [FASTER, SLOWER] = ['#1b6ca8', '#c8501e'];

const xOf = (ratio) => MIDDLE + DOUBLING * Math.log2(Math.min(Math.max(ratio, 0.4), 2.2));
const text = (x, y, anchor, words) => `<text x="${x.toFixed(0)}" y="${y}" text-anchor="${anchor}">${words}</text>`;

function bar({ name, ratio, programs }, index) {
  const y = TOP + index * ROW;
  const [from, to] = [xOf(ratio), MIDDLE].sort((a, b) => a - b);
  const [rival] = programs.filter(({ role }) => role === 'peer').sort((a, b) => a.seconds - b.seconds);
  const label = `${ratio.toFixed(2)} × ${rival.name}`;
  return [
    text(12, y + 14, 'start', name.replaceAll('_', ' ')),
    `<rect x="${from.toFixed(1)}" y="${y}" width="${(to - from).toFixed(1)}" height="18" fill="${ratio <= 1 ? FASTER : SLOWER}"/>`,
    ratio <= 1 ? text(MIDDLE + 8, y + 14, 'start', label) : text(MIDDLE - 8, y + 14, 'end', label),
  ].join('');
}

export function drawChart(results) {
  const bottom = TOP + results.length * ROW;
  const gridLine = (ratio) =>
    `<path d="M${xOf(ratio)} ${TOP - 6}V${bottom}" stroke="${ratio === 1 ? '#222' : '#ccc'}"/>${text(xOf(ratio), TOP - 12, 'middle', ratio)}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 12}" font-family="sans-serif" font-size="13" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(
      12,
      22,
      'start',
      'Munger’s slowest spelling over the fastest of mawk, gawk and Perl. Blue is faster, orange is slower.',
    ),
    ...[0.5, 1, 2].map(gridLine),
    ...results.toSorted((a, b) => a.ratio - b.ratio).map(bar),
    '</svg>\n',
  ].join('\n');
}
