# yaml-language-server: $schema=../../node_modules/jobpack/schema.json
flink: 2.2.0
main: words_job.main
python:
  version: 3.11 # the cluster's
  dependencies: # these are shipped with the job
    - snowballstemmer>=2.2
