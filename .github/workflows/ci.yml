name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      FDB_VERSION: 7.3.79
    steps:
      - uses: actions/checkout@v4
        with:
          # The compatibility checks build the released commit.
          fetch-depth: 0
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          # The last one is the default.
          java-version: |
            25
            17
          cache: maven
      - name: Install FoundationDB
        working-directory: ${{ runner.temp }}
        run: |
          for part in clients server; do
            package="foundationdb-${part}_${FDB_VERSION}-1_amd64.deb"
            curl --fail --location --remote-name "https://github.com/apple/foundationdb/releases/download/$FDB_VERSION/$package"
            sudo dpkg --install "$package"
          done
          # The tests start servers of their own.
          sudo service foundationdb stop
      - run: VARVE_FRESH_JDK=$JAVA_HOME_25_X64 .ci/run
        env:
          VARVE_REQUIRE: fdb,nats,browser,npm
