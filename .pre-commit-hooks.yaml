# A script, because how pre-commit installs a Node package that must be built depends on its version and on npm's.
- id: phaint
  name: Phaint
  description: Shows where untrusted input reaches HTML, SQL, a shell or another dangerous place in PHP code.
  entry: scripts/phaint.mjs scan
  language: script
  # An edit or a deletion can cause a finding in any other file.
  pass_filenames: false
  always_run: true
