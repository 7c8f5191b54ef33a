"""Modules that lay in ``bcikit.papers`` up to 0.2.0. That package also searches this folder."""
