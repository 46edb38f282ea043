# `types: [text]` would skip UTF-16 files, so names are matched instead. pre-commit passes every
# match, and --force-exclude leaves alone those that are excluded or are no patterns.
- id: s1717
  name: s1717 lint
  description: Check antenna pattern files in the format of ITU-R S.1717.
  entry: s1717 lint --force-exclude
  language: python
  files: (?i)\.(s1717|txt|dat|pat)$
  require_serial: true

- id: s1717-fix
  name: s1717 lint --fix
  description: Check antenna pattern files, and repair what is safe to repair.
  entry: s1717 lint --force-exclude --fix
  language: python
  files: (?i)\.(s1717|txt|dat|pat)$
  require_serial: true

- id: s1717-format
  name: s1717 format
  description: Line up the columns of antenna pattern files.
  entry: s1717 format --force-exclude
  language: python
  files: (?i)\.(s1717|txt|dat|pat)$
  require_serial: true
