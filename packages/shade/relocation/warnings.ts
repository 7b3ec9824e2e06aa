import { formatCount, type Finding } from '../../diagnostics';
import type { Relocation } from './relocate';
import { nettyPrefix } from './relocator';

/** What a move breaks and we cannot mend. `isProvided` says whether the cluster has a class file. */
export function relocationWarnings({ inputs, spec }: Relocation, isProvided: (name: string) => boolean): Finding[] {
  const examples = (names: string[]): Finding['details'] => [
    { text: `${formatCount(names.length, 'class', 'classes')}, such as ${names[0]}` },
  ];
  const followsNetty = nettyPrefix(spec.rules) !== undefined;
  return inputs.flatMap(({ label, facts }) => {
    const findings: Finding[] = [];
    const natives = facts.nativeClasses.filter((name) => !(followsNetty && name.startsWith('io/netty/')));
    if (natives.length > 0) {
      findings.push({
        code: 'relocation-native',
        level: 'warn',
        message: `${label} has native methods, which will not link under their new names`,
        details: examples(natives),
        hint: natives[0]?.startsWith('io/netty/')
          ? 'Netty can move only as a whole, to <prefix>.io.netty'
          : "add those classes' package to the rule's `exclude`",
      });
    }
    if (facts.scalaClasses.length > 0) {
      findings.push({
        code: 'relocation-scala',
        level: 'warn',
        message: `The Scala signatures in ${label} keep the old names, so Scala reflection on its classes may fail`,
        details: examples(facts.scalaClasses),
        hint: 'if the job uses none, set `checks: {relocation-scala: off}`',
      });
    }
    const [owner, asker] = Object.entries(facts.foreignOwners).find(([name]) => isProvided(`${name}.class`)) ?? [];
    if (owner) {
      findings.push({
        code: 'relocation-shared',
        level: 'warn',
        message: `${label} passes a moved type to or from ${owner.replaceAll('/', '.')}, which the cluster provides unmoved`,
        details: [{ text: `in ${asker}` }],
        hint: "add that type to the rule's `exclude`, or bundle the library that uses it",
      });
    }
    return findings;
  });
}
