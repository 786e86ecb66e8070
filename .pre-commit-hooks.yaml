# Not `language: rust`, which cannot install from a Cargo workspace.
- id: express-lsp-check
  name: express-lsp check
  description: Check EXPRESS schemas and STEP module mappings.
  language: script
  entry: scripts/run-from-source check --force-exclude
  # An edit can break a file that is not in the commit, and so can a deletion, of which pre-commit
  # tells no hook.
  pass_filenames: false
  always_run: true

- id: express-lsp-fmt
  name: express-lsp fmt
  description: Format EXPRESS schemas.
  language: script
  entry: scripts/run-from-source fmt --force-exclude
  files: '(?i)\.exp(ress)?$'
  require_serial: true
