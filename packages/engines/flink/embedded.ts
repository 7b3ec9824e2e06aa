import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Coordinate, Manifest } from '../../manifest';
import { listFiles } from '../../system';
import type { EmbeddedEngine, LocalJob, Runner } from '../engine';
import { configOptions, launchOptions } from './launch';
import { FLINK_GROUP, LOGGING } from './modules';

const RUNNER_FOLDER = path.join(__dirname, 'runner');
const PYTHON_DRIVER = 'org.apache.flink.client.python.PythonDriver';

/** What a stock cluster's lib/ offers every job. */
const BASE_MODULES = ['clients', 'streaming-java', 'connector-base', 'connector-files'];
/** These are large, so only a job that shows signs of needing them waits for their download. */
const TABLE_MODULES = ['table-api-java-bridge', 'table-runtime', 'table-planner-loader', 'csv', 'json'];
const STATE_BACKENDS = ['rocksdb', 'forst', 'changelog'];

const LOG4J_MODULES = ['log4j-api', 'log4j-core', 'log4j-slf4j-impl', 'log4j-1.2-api'];
const [LOG4J_VERSION, SLF4J_VERSION] = ['2.24.3', '1.7.36'];

/** As in the `env.java.opts.all` that Flink ships. */
const OPENED = [
  ...['lang', 'net', 'io', 'nio', 'lang.reflect', 'text', 'time', 'util'].map((name) => `java.base/java.${name}`),
  ...['', '.atomic', '.locks'].map((name) => `java.base/java.util.concurrent${name}`),
  'java.base/sun.nio.ch',
];
const EXPORTED = [
  'java.base/sun.net.util',
  'java.rmi/sun.rmi.registry',
  'java.security.jgss/sun.security.krb5',
  ...['api', 'file', 'parser', 'tree', 'util'].map((name) => `jdk.compiler/com.sun.tools.javac.${name}`),
];

export const FLINK_JVM_FLAGS = [
  ...OPENED.map((name) => `--add-opens=${name}=ALL-UNNAMED`),
  ...EXPORTED.map((name) => `--add-exports=${name}=ALL-UNNAMED`),
];

export function runnerNamed(name: string): Runner {
  return { source: path.join(RUNNER_FOLDER, `${name}.java`), mainClass: `jobpack.${name}` };
}

export function embeddedFlink(manifest: Manifest, flink: string, job: LocalJob): EmbeddedEngine {
  // PyFlink's package holds a whole distribution, so a job with Python needs no parts from Maven.
  const home = job.sitePackages && path.join(job.sitePackages, 'pyflink');
  const logSettings = pathToFileURL(path.join(RUNNER_FOLDER, 'log4j2.properties')).href.replaceAll(',', '%2C');
  return {
    parts: home ? [] : mavenParts(flink, job, configOptions(manifest.config)),
    jars: home
      ? listFiles(path.join(home, 'lib'))
          .filter((name) => name.endsWith('.jar'))
          .map((name) => path.join(home, 'lib', name))
      : [],
    replaces: [...LOGGING, { group: 'ch.qos.reload4j', artifact: '*' }, { group: 'ch.qos.logback', artifact: '*' }],
    runner: runnerNamed('LocalRunner'),
    jvmFlags: [...FLINK_JVM_FLAGS, `-Dlog4j.configurationFile=${logSettings}`],
    env: home ? { FLINK_HOME: home, FLINK_OPT_DIR: path.join(home, 'opt'), PYFLINK_CLIENT_EXECUTABLE: undefined } : {},
    runnerArguments: (launch, args, scratch) => [
      scratch,
      ...launchOptions(manifest, launch),
      '--',
      launch.jar ?? '',
      ...(launch.module ? [PYTHON_DRIVER, '--pyModule', launch.module] : ['']),
      ...args,
    ],
  };
}

function mavenParts(flink: string, { artifacts, runsSql }: LocalJob, options: string[]): Coordinate[] {
  const jar = (group: string, artifact: string, version: string): Coordinate => ({
    group,
    artifact,
    version,
    classifier: '',
    extension: 'jar',
  });
  const uses = (prefix: string): boolean =>
    artifacts.some(({ id, scope }) => scope !== 'test' && id.group === FLINK_GROUP && id.artifact.startsWith(prefix));
  const stateOptions = options
    .filter((option) => option.startsWith('state.'))
    .join(' ')
    .toLowerCase();
  // The planner and its loader may not share a class path.
  const tableModules = TABLE_MODULES.filter((module) => !(module.endsWith('loader') && uses('flink-table-planner_')));
  const modules = [
    ...BASE_MODULES,
    ...(runsSql || uses('flink-table-api') ? tableModules : []),
    ...STATE_BACKENDS.filter((name) => stateOptions.includes(name)).map((name) => `statebackend-${name}`),
  ];
  return [
    jar('org.slf4j', 'slf4j-api', SLF4J_VERSION),
    ...LOG4J_MODULES.map((module) => jar('org.apache.logging.log4j', module, LOG4J_VERSION)),
    ...modules.map((module) => jar(FLINK_GROUP, `flink-${module}`, flink)),
  ];
}
