# For conda on your own machine. Binder reads binder/environment.yml instead.
name: bcikit
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - ipykernel<7
  - ipywidgets
  - joblib
  - jupyterlab
  - matplotlib-base
  - mne-base
  - nbformat
  - numba
  - numpy
  - openpyxl
  - pandas
  - pooch
  - pymatreader
  - pyriemann
  - pywavelets
  - requests
  - scikit-learn
  - scipy
  - seaborn-base
  - threadpoolctl
  - tqdm
  - pip: # conda-forge has no recent build of these for this Python
      - mne-bids>=0.20
      - pymoo>=0.6.2,<0.7
      - pyxdf
