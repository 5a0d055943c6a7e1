# Checks every replay at each push. No window, sound card or system library is needed.
name: test
on: [push, pull_request]

env:
  # The Git repository of Brasa. A repository variable of the same name comes first.
  BRASA_GIT_URL: ${{ vars.BRASA_GIT_URL || '@URL@' }}
  # The commit or tag to test with. Change it when you update Brasa.
  BRASA_REVISION: '@REVISION@'

jobs:
  replays:
    runs-on: ubuntu-latest
    steps:
      - name: Find Brasa
        run: |
          if [ -z "$BRASA_GIT_URL" ]; then
            echo "::error::Add the repository variable BRASA_GIT_URL, with the address of Brasa's Git repository, under Settings > Secrets and variables > Actions > Variables."
            exit 1
          fi
      - uses: actions/checkout@v4
      - id: cache
        uses: actions/cache/restore@v4
        with:
          path: ~/.cargo/bin/brasa
          key: brasa-${{ runner.os }}-${{ env.BRASA_REVISION }}
      - if: steps.cache.outputs.cache-hit != 'true'
        name: Install Brasa
        run: |
          rustup toolchain install @RUST@ --profile minimal
          cargo +@RUST@ install --locked --no-default-features --git "$BRASA_GIT_URL" --rev "$BRASA_REVISION" brasa
      # Saved before the tests, since a job that fails saves nothing afterwards.
      - if: steps.cache.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: ~/.cargo/bin/brasa
          key: ${{ steps.cache.outputs.cache-primary-key }}
      - run: brasa test --junit junit.xml
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: differences
          path: |
            junit.xml
            **/*.actual.png
            **/*.diff.png
