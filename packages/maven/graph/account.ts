import { compareVersions } from '../versions/version-order';
import type { Contender } from './nearest-wins';
import type { VersionRule } from './resolution';
import type { Verdict } from './settle';

/** Which of Maven's rules decided a group's version. */
export function ruleOf({ winner, contenders }: Verdict): VersionRule {
  const versionOf = ({ node }: Contender): string => node.dependency.coordinate.version;
  if (winner.node.managedFrom !== undefined) return 'managed';
  const rivals = contenders.filter((rival) => versionOf(rival) !== versionOf(winner));
  const outsiders = rivals.filter(({ siblings }) => siblings !== winner.siblings);
  const comesFirst = (rival: Contender): boolean =>
    rival.depth < winner.depth ||
    (rival.depth === winner.depth && contenders.indexOf(rival) < contenders.indexOf(winner));
  const higherSibling = rivals.some(
    (rival) => rival.siblings === winner.siblings && compareVersions(versionOf(rival), versionOf(winner)) > 0,
  );
  // Only a range can rule out a version that would otherwise have won.
  if (outsiders.some(comesFirst) || higherSibling) return 'range-limit';
  if (outsiders.length === 0) return winner.node.floating ? 'highest-in-range' : 'unopposed';
  if (outsiders.some(({ depth }) => depth === winner.depth)) return 'first';
  return winner.depth === 1 ? 'direct' : 'nearest';
}
