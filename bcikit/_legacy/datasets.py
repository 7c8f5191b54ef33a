"""A pickle names a function's private module, and in 0.1.0 those lay directly in ``datasets``."""

import sys


def keep_old_modules(package_name: str) -> None:
    package = sys.modules[package_name]
    for name in package.__all__:
        module = sys.modules[getattr(package, name).__module__]
        old_name = module.__name__.rpartition(".")[2]
        sys.modules[f"{package_name}.{old_name}"] = module
        setattr(package, old_name, module)
    sys.modules[f"{package_name}._recording"] = sys.modules[f"{package_name}._own"]
    sys.modules[f"{package_name}._recording._read"] = sys.modules.pop(f"{package_name}._read")
