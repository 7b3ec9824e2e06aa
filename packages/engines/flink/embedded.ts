import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Coordinate, LockedArtifact, Manifest } from '../../manifest';
import type { EmbeddedEngine } from '../engine';
import { FLINK_GROUP, LOGGING } from './modules';
import { configOptions } from './options';

const RUNNER_FOLDER = path.join(__dirname, 'runner');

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

export function embeddedFlink(manifest: Manifest, flink: string, artifacts: LockedArtifact[]): EmbeddedEngine {
  const jar = (group: string, artifact: string, version: string): Coordinate => ({
    group,
    artifact,
    version,
    classifier: '',
    extension: 'jar',
  });
  const options = configOptions(manifest.config);
  return {
    parts: [
      jar('org.slf4j', 'slf4j-api', SLF4J_VERSION),
      ...LOG4J_MODULES.map((module) => jar('org.apache.logging.log4j', module, LOG4J_VERSION)),
      ...neededModules(artifacts, options).map((module) => jar(FLINK_GROUP, `flink-${module}`, flink)),
    ],
    replaces: [...LOGGING, { group: 'ch.qos.reload4j', artifact: '*' }, { group: 'ch.qos.logback', artifact: '*' }],
    runnerSource: path.join(RUNNER_FOLDER, 'LocalRunner.java'),
    runnerClass: 'jobpack.LocalRunner',
    jvmFlags: [
      ...FLINK_JVM_FLAGS,
      `-Dlog4j.configurationFile=${pathToFileURL(path.join(RUNNER_FOLDER, 'log4j2.properties')).href.replaceAll(',', '%2C')}`,
    ],
    runnerArguments: ({ jar, args, scratch }) => [scratch, ...options, '--', jar, ...args],
  };
}

function neededModules(artifacts: LockedArtifact[], options: string[]): string[] {
  const uses = (prefix: string): boolean =>
    artifacts.some(({ id, scope }) => scope !== 'test' && id.group === FLINK_GROUP && id.artifact.startsWith(prefix));
  const stateOptions = options
    .filter((option) => option.startsWith('state.'))
    .join(' ')
    .toLowerCase();
  return [
    ...BASE_MODULES,
    // The planner and its loader may not share a class path.
    ...TABLE_MODULES.filter(
      (module) => uses('flink-table-api') && !(module.endsWith('loader') && uses('flink-table-planner_')),
    ),
    ...STATE_BACKENDS.filter((name) => stateOptions.includes(name)).map((name) => `statebackend-${name}`),
  ];
}
