"""``python -m bcikit`` is the ``bcikit`` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
