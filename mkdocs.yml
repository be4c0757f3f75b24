# The manual as a site. Build it with scripts/docs. The navigation is read from docs/index.md.
site_name: kerrball
site_description: Certified quasinormal modes of Kerr black holes
site_dir: build/site
strict: true
use_directory_urls: false # pages can also be opened as files
hooks: [scripts/manual/hooks.py]

theme:
  name: material
  custom_dir: scripts/manual/theme
  font: false # no requests to a font server
  features: [content.code.copy, navigation.footer, navigation.tabs, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }
extra_css: [assets/manual.css]

markdown_extensions:
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
