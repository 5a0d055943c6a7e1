# Checks every replay at each push. No window, sound card or system library is needed.
# Set the repository variable BRASA_GIT_URL to the repository that you installed Brasa from.
name: test
on: [push, pull_request]

jobs:
  replays:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: cargo install --locked --no-default-features --git "$BRASA_GIT_URL" brasa
        env:
          BRASA_GIT_URL: ${{ vars.BRASA_GIT_URL }}
      - run: brasa test --junit junit.xml
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: differences
          path: |
            junit.xml
            **/*.actual.png
            **/*.diff.png
