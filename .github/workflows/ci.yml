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
    runs-on: ubuntu-24.04
    timeout-minutes: 75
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
      - name: Run every check
        run: sudo -i env CI=true PATH=/root/node/bin:/usr/sbin:/usr/bin /root/sysstatus/.ci/run
