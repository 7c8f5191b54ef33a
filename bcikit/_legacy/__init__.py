"""What only the notebooks and files of earlier releases need. A reader can skip this package.

``exercises`` has the retired exercises, ``scorecard`` the old formats of results, and ``plots`` and
``verdicts`` what no lesson shows. ``datasets`` and ``papers`` keep the module names of old pickles.
A package with a study's name has those of its functions that no notebook calls any more.
``spread`` makes a released table that is no longer drawn.
"""
