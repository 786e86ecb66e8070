# Not `language: rust`, which cannot install from a Cargo workspace.
- id: express-lsp-check
  name: express-lsp check
  description: Check EXPRESS schemas and STEP module mappings.
  language: script
  entry: scripts/run-from-source check
  files: '(?i)(\.exp(ress)?|(^|/)(module\.xml|(mapping|schemas)\.ya?ml|express-lsp\.toml))$'
  # An edit can break a file that is not in the commit.
  pass_filenames: false

- id: express-lsp-fmt
  name: express-lsp fmt
  description: Format EXPRESS schemas.
  language: script
  entry: scripts/run-from-source fmt
  files: '(?i)\.exp(ress)?$'
  require_serial: true
