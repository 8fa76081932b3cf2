// The benchmark's Markdown.
import { table } from '../page.js';
import { geometricMean, median } from './measure.js';

const rounded = (value) => String(Number(value.toPrecision(3)));
const short = (value) => value.toExponential(1);
export const milliseconds = (seconds) => rounded(1000 * seconds);

function spread(values) {
  return `${rounded(median(values))} (${rounded(Math.min(...values))} to ${rounded(Math.max(...values))})`;
}

/** Each row holds two sides of { rtol, error, seconds }. The ratio is the first's time over the second's. */
export function comparisonTable([first, second], rows) {
  const ratios = rows.map(({ sides: [a, b] }) => a.seconds.map((seconds, round) => seconds / b.seconds[round]));
  const means = ratios[0].map((_, round) => geometricMean(ratios.map((own) => own[round])));
  const cellsOf = ({ rtol, error, seconds }) => [
    rtol ? short(rtol) : 'netlist',
    short(error),
    milliseconds(median(seconds)),
  ];
  const titles = [first, second].flatMap((side) => [`${side} rtol`, `${side} error`, `${side} ms`]);
  return table(
    ['example', 'to t', ...titles, `${first} / ${second}`],
    [
      ...rows.map(({ name, tEnd, sides }, i) => [name, tEnd, ...sides.flatMap(cellsOf), spread(ratios[i])]),
      ['geometric mean', '', ...titles.map(() => ''), `**${spread(means)}**`],
    ],
  );
}
