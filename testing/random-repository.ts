import type { Files } from './folders';
import { zipBytes } from './java';
import {
  manages,
  needs,
  PACKAGING_POM,
  parent,
  pomXml,
  repositoryFiles,
  withChecksums,
  type Module,
  type Modules,
} from './maven-repository';

/** A project and the repositories that it resolves from. Its group is its own, so many fit in one Maven run. */
export interface RandomCase {
  /** The XML inside the project's <project>. */
  project: string;
  central: Files;
  /** A repository that only some dependencies' POMs name. */
  side: Files;
}

const VERSIONS = ['1', '1.0.1', '1.5', '2-rc1', '2', '2.0-sp1', '10'];
const RANGES = ['[1,2)', '[1,)', '(,2]', '[1.5,10]', '(1,2],[10,)', '[1.*]'];
const SCOPES = ['compile', 'runtime', 'provided', 'test'];
const ACTIVATIONS = [
  '<activeByDefault>true</activeByDefault>',
  ...['17', '!17', '1.8', '[11,)', '(,11]', '[9,17]', '[17,18)'].map((jdk) => `<jdk>${jdk}</jdk>`),
  ...['<family>unix</family>', '<family>!windows</family>', '<name>Mac OS X</name>', '<arch>!ppc</arch>'].map(
    (os) => `<os>${os}</os>`,
  ),
  ...[
    '<name>!skip</name>',
    '<name>skip</name>',
    '<name>v</name>',
    '<name>mode</name><value>!x</value>',
    '<name>packaging</name><value>jar</value>',
  ].map((property) => `<property>${property}</property>`),
  '<jdk>17</jdk><os><family>windows</family></os>',
  '<file><missing>/no/such/file</missing></file>',
  '<file><missing>relative</missing></file>',
];
const BREAKAGES = [
  '<name>a</name><name>b</name>',
  '<name>&unknown;</name>',
  '<description><b>x</b></description>',
  '<modules><module>m</module></modules>',
];
const ODDITIES = [
  '<name>&oslash;&nbsp;</name>',
  '<strange><a/><a/></strange>',
  '<description><![CDATA[<&>]]></description>',
];

/** Mulberry32: the same cases for a seed on every machine. */
function createDice(seed: number): {
  chance(probability: number): boolean;
  pick<T>(items: T[]): T;
  upTo<T>(most: number, make: () => T): T[];
} {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = (): number => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    chance: (probability) => next() < probability,
    pick: <T>(items: T[]) => items[Math.floor(next() * items.length)] as T,
    upTo: (most, make) => Array.from({ length: Math.floor(next() * (most + 1)) }, make),
  };
}

export function randomCase(seed: number, sideUrl: string): RandomCase {
  const { chance, pick, upTo } = createDice(seed);
  const group = `case${seed}`;
  // Each case leans on a few rules. With all of them at once, nearly every graph would be refused.
  const [cycles, ranges, relocations, faults, types, snapshots, sides] = [0.3, 0.35, 0.3, 0.25, 0.4, 0.2, 0.15].map(
    chance,
  );
  const names = [...'abcdefghij'].slice(0, pick([4, 6, 8, 10]));
  const versionsOf = new Map(
    names.map((name) => [
      name,
      [
        ...new Set([
          pick(VERSIONS),
          ...upTo(3, () => pick(VERSIONS)),
          ...(snapshots && chance(0.4) ? ['2-SNAPSHOT'] : []),
        ]),
      ],
    ]),
  );
  const anyVersion = (name: string): string => pick(versionsOf.get(name) ?? []);
  const id = (name: string, version: string): string => `${group}:${name}:${version}`;
  const below = (name: string | undefined): string[] =>
    name === undefined || (cycles && chance(0.25)) ? names : names.slice(names.indexOf(name) + 1);

  function entry(name: string, kind: 'own' | 'managed'): string {
    let version =
      ranges && chance(0.2)
        ? pick([...RANGES, `[${anyVersion(name)}]`, `[${anyVersion(name)},)`, `[${anyVersion(name)},)`])
        : anyVersion(name);
    if (chance(0.15)) version = `\${${name}.version}`;
    if (kind === 'own' && chance(0.1)) version = '';
    if (faults && chance(0.01)) version = '404';
    return [
      id(name, version),
      ...(chance(kind === 'own' ? 0.35 : 0.25) ? [pick(SCOPES)] : []),
      ...(chance(0.08) ? ['optional'] : []),
      ...(types && chance(0.2)
        ? [
            pick([
              'type=test-jar',
              'classifier=tests',
              'classifier=linux',
              'type=pom',
              'type=war',
              'type=zip',
              'type=ejb',
            ]),
          ]
        : []),
      ...(chance(0.2) ? [`-${pick([group, group, '*'])}:${pick([...names, '*', 'a*'])}`] : []),
    ].join(' ');
  }
  const entries = (most: number, owner: string | undefined, kind: 'own' | 'managed'): string[] =>
    upTo(most, () => pick(below(owner)) as string | undefined).flatMap((name) => (name ? [entry(name, kind)] : []));
  const properties = (list: string[]): string =>
    `<properties>${list.map((name) => `<${name}.version>${anyVersion(name)}</${name}.version>`).join('')}<v>1</v></properties>`;
  const imports = (available: string[]): string[] =>
    available.length > 0 && chance(0.3)
      ? [pick(available), pick(available)].map((bom) => `${bom} import type=pom`)
      : [];
  const profiles = (owner: string | undefined): string => {
    let count = 0;
    const profile = (): string =>
      `<profile><id>p${count++}</id><activation>${pick(ACTIVATIONS)}</activation>${properties(upTo(1, () => pick(names)))}${manages(...entries(1, owner, 'managed'))}${needs(...entries(2, owner, 'own').filter(hasVersion))}</profile>`;
    return chance(0.3) ? `<profiles>${upTo(3, profile).join('')}</profiles>` : '';
  };

  /** A dependency with no version gets a managed one, unless the POM is meant to be invalid. */
  function body(
    owner: string | undefined,
    parents: string[],
    boms: string[],
    own: string[],
    mayBreak: boolean,
  ): string {
    const rescued = own
      .filter((text) => !hasVersion(text) && !(mayBreak && chance(0.3)))
      .map((text) => text.replace(/^(\S+:(\w):)/, (_, start: string, name: string) => start + anyVersion(name)));
    const inherits = parents.length > 0 && chance(0.4);
    return [
      inherits ? parent(pick(parents)) : '',
      properties(
        inherits ? upTo(2, () => pick(names)).filter((name, index, all) => all.indexOf(name) === index) : names,
      ),
      manages(...imports(boms), ...entries(owner ? 2 : 3, owner, 'managed'), ...rescued),
      needs(...own),
      profiles(owner),
    ].join('');
  }

  const central: Modules = {};
  const side: Modules = {};
  const [parents, boms]: [string[], string[]] = [[], []];
  for (const [index, list] of [parents, boms, parents, boms].entries()) {
    const last = names.at(-3);
    central[id(`shared${index}`, '1')] =
      PACKAGING_POM + body(last, parents, boms, list === parents ? entries(1, last, 'own') : [], false);
    list.push(id(`shared${index}`, '1'));
  }
  const sideRepository = `<repositories><repository><id>side</id><url>${sideUrl}</url></repository></repositories>`;
  for (const [name, versions] of versionsOf) {
    for (const version of versions) {
      const target = pick(below(name)) as string | undefined;
      let pom =
        body(name, parents, boms, entries(4, name, 'own'), Boolean(faults)) + (chance(0.1) ? pick(ODDITIES) : '');
      if (sides && chance(0.5)) pom += sideRepository;
      if (relocations && target && chance(0.2)) {
        const moved = chance(0.3)
          ? `<version>${anyVersion(name)}</version>`
          : `<artifactId>${target}</artifactId><version>${anyVersion(target)}</version>`;
        pom += `<distributionManagement><relocation>${moved}</relocation></distributionManagement>`;
      } else if (faults && chance(0.12)) {
        pom = chance(0.1) ? parent(id('gone', '1')) : pom.replace(/<(name|description)>.*<\/\1>/, '') + pick(BREAKAGES);
      }
      const other = zipBytes({ other: name });
      const module: Module = {
        pom,
        files: { '-tests.jar': other, '-linux.jar': other, '.war': other, '.zip': other },
        ...(faults && chance(0.06) && { noPom: true }),
      };
      (sides && name === names.at(-1) && chance(0.5) ? side : central)[id(name, version)] = module;
    }
  }
  const own = [entry(names[0] ?? 'a', 'own'), ...entries(4, undefined, 'own')];
  return {
    project: body(undefined, parents, boms, own, false),
    central: withTimestamps(repositoryFiles(central)),
    side: repositoryFiles(side),
  };
}

function hasVersion(entry: string): boolean {
  return !/^\S+:( |$)/.test(entry);
}

/** Gives snapshots the timestamped names and the metadata that a repository manager does. */
function withTimestamps(files: Files): Files {
  const build = '2-20240102.030405-6';
  const result: Files = {};
  for (const [name, content] of Object.entries(files)) {
    const folder = /^.*\/2-SNAPSHOT\//.exec(name)?.[0];
    result[name.replace(/-2-SNAPSHOT([^/]*)$/, `-${build}$1`)] = content;
    const metadata =
      '<metadata><versioning><snapshot><timestamp>20240102.030405</timestamp><buildNumber>6</buildNumber></snapshot><lastUpdated>20240102030405</lastUpdated></versioning></metadata>';
    if (folder) Object.assign(result, withChecksums({ [`${folder}maven-metadata.xml`]: metadata }));
  }
  return result;
}

export function projectPom(name: string, body: string, centralUrl: string): string {
  return pomXml(
    `project:${name}:1`,
    `${body}<repositories><repository><id>central</id><url>${centralUrl}</url></repository></repositories>`,
  );
}
