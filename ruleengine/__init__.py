"""Ship fatigue rules as data.

rules = ruleengine.load("csr-bc@rcn3")
rules.evaluate("hot-spots.csv")["damage"]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .language.diagnostics import InputError, RuleEngineError, RuleError

if TYPE_CHECKING:
    from . import marine
    from .api.rules import Comparison, Explanation, Result, Rules, compare, load

__version__ = "0.1.0"
__all__ = [
    "Comparison",
    "Explanation",
    "InputError",
    "Result",
    "RuleEngineError",
    "RuleError",
    "Rules",
    "compare",
    "load",
    "marine",
]


def __getattr__(name: str) -> Any:
    # On first use, so that `ruleengine --help` imports no numerical library.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return (
        import_module(".marine", __name__)
        if name == "marine"
        else getattr(import_module(".api.rules", __name__), name)
    )


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
