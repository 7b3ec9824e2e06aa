import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import { openRepositories } from '../packages/maven';
import { openStore } from '../packages/store';
import { run } from './commands';

/** The real consumers that tests and benchmarks answer to. Each is installed on first use and kept. */
export const TOOLS_FOLDER = process.env.JOBPACK_TEST_TOOLS ?? path.join(homedir(), '.cache', 'jobpack-test-tools');

export const MAVEN_VERSION = '3.9.16';

/** Installs in place, since a virtual environment cannot be moved, and marks the folder once it is whole. */
export async function installOnce(name: string, install: (folder: string) => Promise<void> | void): Promise<string> {
  const folder = path.join(TOOLS_FOLDER, name);
  const marker = path.join(folder, '.installed');
  if (fs.existsSync(marker)) return folder;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  await install(folder);
  fs.writeFileSync(marker, '');
  return folder;
}

/** The path of `mvn`. */
export async function maven(): Promise<string> {
  const home = await installOnce(`maven-${MAVEN_VERSION}`, async (folder) => {
    const client = openRepositories({
      store: openStore(process.env),
      env: process.env,
      target: { platform: 'linux/amd64', jdk: 17 },
    });
    const distribution = {
      group: 'org.apache.maven',
      artifact: 'apache-maven',
      version: MAVEN_VERSION,
      classifier: 'bin',
      extension: 'tar.gz',
    };
    const archive = await client.artifact(distribution, client.repositoriesFor([])).finally(() => client.close());
    run('tar', ['-xzf', archive.path, '--strip-components=1', '-C', folder]);
  });
  return path.join(home, 'bin', 'mvn');
}

export interface FlinkDistribution {
  home: string;
  /** The folder of a `python` that holds PyFlink and nothing else. */
  pythonBin: string;
}

/** PyFlink's package holds a whole distribution, which a Maven mirror may not. */
export async function flinkDistribution(version: string): Promise<FlinkDistribution> {
  const venv = await installOnce(`flink-${version}`, (folder) => {
    run('python3', ['-m', 'venv', folder]);
    const env = { ...process.env, PIP_FIND_LINKS: '' };
    run(path.join(folder, 'bin', 'pip'), ['install', '--quiet', `apache-flink==${version}`], { env });
  });
  const [python = ''] = fs.readdirSync(path.join(venv, 'lib'));
  return { home: path.join(venv, 'lib', python, 'site-packages', 'pyflink'), pythonBin: path.join(venv, 'bin') };
}
