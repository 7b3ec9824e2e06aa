import type { Manifest } from '../../manifest';
import type { Engine } from '../engine';
import { checkFlinkJob } from './checks';
import { embeddedFlink } from './embedded';
import { FLINK_GROUP, isLeftOut, isSeparateConnector, majorOf, minorOf } from './modules';
import { configOptions } from './options';

export function flinkEngine(manifest: Manifest, flink: string): Engine {
  return {
    declarations: [`flink ${flink}`],
    defaultJava: majorOf(flink) === '1' ? 11 : 17,
    mainMustBePublic: true,
    defaultVersion: ({ group }) => (group === FLINK_GROUP ? flink : undefined),
    leavesOut: isLeftOut,
    explainMissing(coordinate) {
      if (coordinate.group !== FLINK_GROUP || coordinate.version !== flink) return undefined;
      return isSeparateConnector(coordinate)
        ? `connectors have versions of their own: write ${coordinate.artifact}:<connector version>-${minorOf(flink)}`
        : `check the name, and that Flink ${flink} exists and still has this module`;
    },
    check: (graph) => checkFlinkJob(graph, flink),
    launchCommand: (jar) => [
      'flink',
      'run',
      ...configOptions(manifest.config).map((option) => `-D${option}`),
      jar,
      ...manifest.args,
    ],
    embedded: (artifacts) => embeddedFlink(manifest, flink, artifacts),
  };
}
