# postBuild installs everything else from requirements.lock, as make test-install does.
name: bcikit
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
