# A PyFlink job with about 80 MB of packages beyond the engine's own.
flink: 2.2.0
main: scoring.job
python:
  version: 3.11
  dependencies: [scikit-learn, scipy, statsmodels, matplotlib]
