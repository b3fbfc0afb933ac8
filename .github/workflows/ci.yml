name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    # .ci/run installs Debian's packages. Ubuntu's Chromium is a snap, which its driver cannot start.
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    steps:
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates git maven openjdk-17-jdk-headless
      - uses: actions/checkout@v4
        with:
          # The compatibility check builds the release from history.
          fetch-depth: 0
      - uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ hashFiles('**/pom.xml') }}
          restore-keys: maven-
      # The runner's user owns the checkout, and the container's is root.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
        env:
          LANG: C.UTF-8
