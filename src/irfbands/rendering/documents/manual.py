"""The manual's table of valid combinations, from the traits that decide them."""

import re
from pathlib import Path

import pandas as pd

from irfbands.config.methods import DRAW_METHODS, KINDS, ModelKind
from irfbands.config.validity.draws import schemes_for
from irfbands.rendering.documents.markdown import markdown


def with_current_table(page: str) -> str:
    """The page, with its table of draw methods written anew."""
    table = pd.DataFrame(
        {
            "Draw method": [f"`{method}`" for method in DRAW_METHODS],
            **{
                f"For {kind.label}": [_entry(method, kind) for method in DRAW_METHODS]
                for kind in KINDS.values()
                if not kind.posterior_only
            },
        }
    )
    return re.sub(r"(?m)^\| Draw method \|.*(\n\|.*)*", lambda _: markdown(table), page)


def _entry(method: str, kind: ModelKind) -> str:
    if method not in kind.draws:
        return ""
    suited = [f"`{name}`" for name in kind.schemes if name in schemes_for(method)]
    others = [f"`{name}`" for name in kind.schemes if name not in schemes_for(method)]
    remarks = ["**recommended**"] if method == kind.recommended else []
    if DRAW_METHODS[method].pivotal and kind.pivot_covariance:
        remarks.append(f"with `{kind.pivot_covariance}`")
    if others:
        few = len(suited) < len(others)
        remarks.append(f"{', '.join(suited)} only" if few else f"not {', '.join(others)}")
    return ", ".join(remarks) or "yes"


if __name__ == "__main__":
    path = Path("docs", "config.md")
    path.write_text(with_current_table(path.read_text(encoding="utf-8")), encoding="utf-8")
