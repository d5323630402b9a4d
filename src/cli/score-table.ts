import { HEADLINE_METRICS, type Metric, type Scores } from '../music/metrics';
import { formatTable } from './terminal';

export function percent(share: number): string {
  return (100 * share).toFixed(2);
}

/** One row for each name, in per cent. */
export function scoreTable(
  heading: string,
  rows: readonly (readonly [name: string, scores: Scores])[],
  metrics: readonly Metric[] = HEADLINE_METRICS,
): string {
  return formatTable([
    [heading, ...metrics],
    ...rows.map(([name, scores]) => [name, ...metrics.map((metric) => percent(scores[metric]))]),
  ]);
}
