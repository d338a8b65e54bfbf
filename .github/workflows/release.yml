name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  packages:
    needs: checks
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Match the tag with the version
        run: |
          version=$(node -p 'require("./package.json").version')
          [ "$GITHUB_REF_NAME" = "v$version" ] || { echo "The tag is $GITHUB_REF_NAME, but package.json says $version"; exit 1; }
      - name: Build every package
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends dbus rpm
          npm ci
          SOURCE_DATE_EPOCH=$(git log -1 --format=%ct) npm run package
      - name: Publish them, with their checksums
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          awk '/^## / { entry++; next } entry == 1' CHANGELOG.md |
            sed "s,](docs/,]($GITHUB_SERVER_URL/$GITHUB_REPOSITORY/blob/$GITHUB_REF_NAME/docs/,g" >build/notes.md
          gh release create "$GITHUB_REF_NAME" --verify-tag --notes-file build/notes.md build/*.deb build/*.rpm build/SHA256SUMS
