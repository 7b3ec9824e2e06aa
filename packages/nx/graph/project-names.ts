import * as path from 'node:path';

export interface NameClaim {
  root: string;
  /** From the manifest, a project.json or a package.json. */
  chosen?: string;
}

/** A name for each claim, all different, since Nx fails the whole graph on a repeated one. */
export function assignNames(claims: NameClaim[], workspaceName: string): string[] {
  const folderName = (root: string): string => clean(root === '.' ? workspaceName : path.posix.basename(root));
  const wishes = claims.map(({ root, chosen }) => chosen ?? folderName(root));
  const counts = new Map<string, number>();
  for (const wish of wishes) counts.set(wish, (counts.get(wish) ?? 0) + 1);

  const taken = new Set<string>();
  const take = (name: string): string | undefined => (taken.has(name) ? undefined : (taken.add(name), name));
  return claims
    .map(({ chosen }, index) => {
      const wish = wishes[index] ?? '';
      return chosen !== undefined || counts.get(wish) === 1 ? take(wish) : undefined;
    })
    .map((granted, index) => {
      const root = claims[index]?.root ?? '.';
      const byPath = root === '.' ? folderName(root) : clean(root);
      let name = granted ?? take(byPath);
      for (let suffix = 2; name === undefined; suffix++) name = take(`${byPath}-${suffix}`);
      return name;
    });
}

/** `nx run` splits its argument at colons, and `-p` splits at commas. */
function clean(name: string): string {
  return name.replace(/[/:,]/g, '-');
}
