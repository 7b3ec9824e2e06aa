import * as fs from 'node:fs';
import * as path from 'node:path';
import { formatCoordinate } from '../packages/manifest';
import { lockProject } from '../packages/tasks';
import { run, start } from './commands';
import { temporaryFolder } from './folders';
import { MAVEN_FLAGS, MAVEN_REPOSITORY } from './maven';
import { PACKAGING_POM, pomXml } from './maven-repository';
import { testProject } from './projects';
import { maven } from './tools';

/** Lines of `id scope` in class path order, or a refusal, or Maven's own crash. */
export type Answer = string[] | 'refused' | 'crashed';

export const LIST_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:list';

const JAR_TYPES = /^(test-jar|ejb|ejb-client|maven-plugin|javadoc|java-source)$/;

/** Real Maven's answer for each POM, from one reactor run. With `central`, that URL stands in for Central. */
export async function askMaven(poms: string[], central?: string): Promise<{ answers: Answer[]; log: string }> {
  const mvn = await maven();
  const modules = poms.map((_, index) => `m${index}`);
  const aggregator = (names: string[]): string =>
    pomXml(
      'project:all:1',
      `${PACKAGING_POM}<modules>${names.map((name) => `<module>${name}</module>`).join('')}</modules>`,
    );
  run(mvn, [...MAVEN_FLAGS, LIST_GOAL], { cwd: temporaryFolder({ 'pom.xml': aggregator([]) }) });

  const folder = temporaryFolder(Object.fromEntries(poms.map((pom, index) => [`${modules[index]}/pom.xml`, pom])));
  const mirror = `<settings><mirrors><mirror><id>central</id><mirrorOf>central</mirrorOf><url>${central}</url></mirror></mirrors></settings>`;
  const scratch = temporaryFolder({ 'settings.xml': mirror });
  const local = central
    ? [
        '--settings',
        `${scratch}/settings.xml`,
        `-Dmaven.repo.local=${scratch}/local`,
        `-Dmaven.repo.local.tail=${MAVEN_REPOSITORY}`,
      ]
    : [];
  const crashed: string[] = [];
  let log = '';
  // A project that Maven cannot load, or that overflows its stack, stops the whole reactor. The rest are asked again.
  for (let remaining = modules; remaining.length > 0;) {
    fs.writeFileSync(path.join(folder, 'pom.xml'), aggregator(remaining));
    const env = { ...process.env, MAVEN_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' };
    const { output } = await start(
      mvn,
      [...MAVEN_FLAGS, ...local, '--fail-never', LIST_GOAL, '-DoutputFile=list.txt'],
      { cwd: folder, env },
    ).ended;
    log += output;
    const unloadable = [...output.matchAll(/The project .*\/(m\d+)\/pom\.xml\) has \d+ error/g)].map(
      ([, name]) => name,
    );
    const reached = [...output.matchAll(/^\[INFO\] +from (m\d+)\/pom\.xml/gm)].map(([, name = '']) => name);
    if (unloadable.length + reached.length === 0) throw new Error(`Maven did not run:\n${output.slice(-3000)}`);
    if (output.includes('StackOverflowError')) crashed.push(...reached.slice(-1));
    remaining = remaining.filter((name) => !unloadable.includes(name) && !reached.includes(name));
  }
  return {
    answers: modules.map((name) =>
      crashed.includes(name) ? 'crashed' : readList(path.join(folder, name, 'list.txt')),
    ),
    log,
  };
}

function readList(file: string): Answer {
  if (!fs.existsSync(file)) return 'refused';
  return [...fs.readFileSync(file, 'utf8').matchAll(/^ +(\S+:\S+)/gm)].map(([, line = '']) => {
    const [group = '', artifact = '', type = '', ...rest] = line.split(':');
    const [scope, version = '', classifier = ''] = rest.reverse();
    return `${formatCoordinate({ group, artifact, version, classifier, extension: JAR_TYPES.test(type) ? 'jar' : type })} ${scope}`;
  });
}

/** Our answer for the same file. */
export async function askJobpack(
  pom: string,
  env: NodeJS.ProcessEnv = {},
): Promise<{ answer: Answer; printed: string }> {
  const project = testProject({ 'jobpack.yaml': 'pom: pom.xml', 'pom.xml': pom }, env);
  const printed = await project.run(lockProject);
  return { answer: printed.includes('error[') ? 'refused' : project.locked(), printed };
}
