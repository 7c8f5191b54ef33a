# environment.yml and binder/environment.yml are the same: Binder reads only the second.
# Versions follow requirements.lock, and tests/test_packaging.py keeps all of them in step.
name: bcikit
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - ipykernel=6.31
  - ipywidgets=8.1
  - joblib=1.6
  - jupyterlab=4.7
  - matplotlib-base=3.11
  - mne-base=1.13
  - mne-bids=0.20
  - nbformat=5.11
  - numba=0.68
  - numpy=2.4
  - openpyxl=3.1
  - pandas=3.1
  - pooch=1.9
  - pymatreader=1.3
  - pymoo=0.6.2
  - pyriemann=0.12
  - pywavelets=1.9
  - pyxdf=1.17
  - requests=2.34
  - scikit-learn=1.9
  - scipy=1.17
  - seaborn-base=0.13
  - threadpoolctl=3.8
  - tqdm=4.70
