"""Counts the word stems in a few lines of text."""

from pyflink.common import Types
from pyflink.datastream import RuntimeExecutionMode, StreamExecutionEnvironment

from words_job.stems import stems_of

LINES = ["Streams of orders", "Streaming jobs count streams", "Ordered and counted"]


def main() -> None:
    env = StreamExecutionEnvironment.get_execution_environment()
    env.set_runtime_mode(RuntimeExecutionMode.BATCH)

    (
        env.from_collection(LINES, Types.STRING())
        .flat_map(lambda line: [(stem, 1) for stem in stems_of(line)])
        .key_by(lambda pair: pair[0])
        .reduce(lambda total, pair: (total[0], total[1] + pair[1]))
        .map(lambda total: f"{total[0]}: {total[1]}", Types.STRING())
        .print()
    )

    env.execute("Word stems")


if __name__ == "__main__":
    main()
