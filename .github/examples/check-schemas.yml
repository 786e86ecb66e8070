# Copy this to .github/workflows/ in a repository of schemas, and replace OWNER.
name: Check schemas

on: [push, pull_request]

permissions:
  # In a private repository, the upload reads the workflow's run.
  actions: read
  contents: read
  security-events: write

env:
  EXPRESS_LSP_REPOSITORY: OWNER/express-lsp
  EXPRESS_LSP_VERSION: v0.1.0

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          # A pull request is checked out as a merge, whose first parent is its base.
          fetch-depth: 2

      - name: Install express-lsp
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          mkdir "$RUNNER_TEMP/express-lsp"
          gh release download "$EXPRESS_LSP_VERSION" --repo "$EXPRESS_LSP_REPOSITORY" \
            --pattern '*-x86_64-unknown-linux-musl.tar.gz' --output - |
            tar -xz --strip-components 1 -C "$RUNNER_TEMP/express-lsp"
          echo "$RUNNER_TEMP/express-lsp" >> "$GITHUB_PATH"

      # Status 1 means findings, for which the last step fails the job.
      - name: Write SARIF
        run: express-lsp check --format sarif > express-lsp.sarif || [ $? -eq 1 ]

      - name: Upload to code scanning
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: express-lsp.sarif

      # Add --deny-breaking to fail the job on a change that breaks data or schemas.
      - name: Summarise the changes
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        run: express-lsp diff git:HEAD^ . --format markdown >> "$GITHUB_STEP_SUMMARY"

      - name: Annotate the findings
        if: ${{ !cancelled() }}
        run: express-lsp check --format github
