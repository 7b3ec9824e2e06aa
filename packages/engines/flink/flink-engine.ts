import type { Manifest } from '../../manifest';
import type { Engine } from '../engine';
import { checkFlinkJob } from './checks';
import { embeddedFlink, runnerNamed } from './embedded';
import { flinkRunCommand } from './launch';
import { FLINK_GROUP, isLeftOut, isSeparateConnector, majorOf, minorOf } from './modules';
import { formatStatements, parseSqlScript } from './sql-script';

export function flinkEngine(manifest: Manifest, flink: string): Engine {
  return {
    declarations: [`flink ${flink}`],
    defaultJava: majorOf(flink) === '1' ? 11 : 17,
    mainMustBePublic: true,
    python: {
      // A vendor's suffix is not part of the Python package's version.
      requirement: `apache-flink==${/^[\d.]*\d/.exec(flink)?.[0]}`,
      defaultVersion: /^1\.1[0-8]\./.test(flink) ? '3.10' : '3.11',
      defaultShip: 'installed',
      // A stock cluster has this jar in opt/, where only a job that Python starts finds it.
      bridge: { group: FLINK_GROUP, artifact: 'flink-python', version: flink, classifier: '', extension: 'jar' },
    },
    sql: {
      runner: runnerNamed('SqlRunner'),
      resources: (script, { name, shown }) => ({
        [name]: script,
        'jobpack/statements.properties': formatStatements(parseSqlScript(script, shown), name),
      }),
    },
    defaultVersion: ({ group }) => (group === FLINK_GROUP ? flink : undefined),
    leavesOut: isLeftOut,
    explainMissing(coordinate) {
      if (coordinate.group !== FLINK_GROUP || coordinate.version !== flink) return undefined;
      return isSeparateConnector(coordinate)
        ? `connectors have versions of their own: write ${coordinate.artifact}:<connector version>-${minorOf(flink)}`
        : `check the name, and that Flink ${flink} exists and still has this module`;
    },
    check: (graph) => checkFlinkJob(graph, flink),
    launchCommand: (launch) => flinkRunCommand(manifest, launch),
    embedded: (job) => embeddedFlink(manifest, flink, job),
  };
}
