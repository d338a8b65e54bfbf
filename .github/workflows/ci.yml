name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.part }}
    strategy:
      fail-fast: false
      matrix:
        part: [gate, packages, hosts, lived_in, vm]
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The test hosts need root, and root runs only programs that no other user can change.
      - name: Give root a Node and a checkout of its own
        run: |
          sudo cp -rT "$(dirname "$(dirname "$(realpath "$(command -v node)")")")" /root/node
          sudo cp -rT . /root/sysstatus
          sudo chmod -R go-w /root/node /root/sysstatus
      - name: Run the part
        run: sudo -i env CI=true PATH=/root/node/bin:/usr/sbin:/usr/bin /root/sysstatus/.ci/run ${{ matrix.part }}
