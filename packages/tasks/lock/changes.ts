import { artifactKey, formatCoordinate, type Lock } from '../../manifest';

/** How the manifest differs from what the lock was resolved from. */
export function declarationChanges(locked: string[], current: string[]): string[] {
  const changes = [
    ...locked.filter((line) => !current.includes(line)).map((line) => `- ${line}`),
    ...current.filter((line) => !locked.includes(line)).map((line) => `+ ${line}`),
  ];
  if (changes.length > 0) return changes;
  return [locked.join() === current.join() ? 'the lock was edited or merged' : 'the order of the declarations changed'];
}

/** An artifact or a package, as far as its changes go. */
interface Pin {
  key: string;
  label: string;
  version: string;
  scope: string;
  sha256?: string;
}

/** What moved between two locks, a line each. */
export function lockChanges(before: Lock, after: Lock): string[] {
  const [earlier, later] = [pinsOf(before), pinsOf(after)];
  return [
    ...[...later.values()].flatMap((pin) => {
      const previous = earlier.get(pin.key);
      if (!previous) return [`+ ${pin.label} (${pin.scope})`];
      const moves = describeMoves(previous, pin);
      return moves.length > 0 ? [`~ ${pin.key} ${moves.join(', ')}`] : [];
    }),
    ...[...earlier.values()].filter(({ key }) => !later.has(key)).map(({ label }) => `- ${label}`),
  ];
}

/** A lock with merge conflicts may hold a key twice. The first counts. */
function pinsOf({ maven, tools, python }: Lock): Map<string, Pin> {
  const pins = new Map<string, Pin>();
  for (const pin of [
    ...[...maven, ...tools].map(({ id, build, scope, sha256 }) => ({
      key: artifactKey(id),
      label: formatCoordinate(id),
      version: build ?? id.version,
      scope,
      sha256,
    })),
    ...python.map(({ name, version, scope, sha256, commit }) => ({
      key: name,
      label: `${name} ${version}`,
      version,
      scope,
      sha256: sha256 ?? commit,
    })),
  ]) {
    if (!pins.has(pin.key)) pins.set(pin.key, pin);
  }
  return pins;
}

function describeMoves(before: Pin, after: Pin): string[] {
  const content = before.sha256 === after.sha256 ? [] : ['has new content'];
  return [
    ...(before.version === after.version ? content : [`${before.version} -> ${after.version}`]),
    ...(before.scope === after.scope ? [] : [`${before.scope} -> ${after.scope}`]),
  ];
}
