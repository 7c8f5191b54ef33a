"""What only the notebooks and files of earlier releases need. A reader can skip this package.

``exercises`` has the retired exercises, ``scorecard`` the old formats of results, and ``plots`` the
plots that no lesson draws. ``datasets`` and ``papers`` keep the module names that pickles hold.
A package with a study's name has those of its functions that no notebook calls any more.
``spread`` makes a released table that is no longer drawn.
"""
