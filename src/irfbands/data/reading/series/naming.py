"""Give each series a name of its own."""

from collections import Counter
from collections.abc import Sequence

from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.data.reading.layout.blocks import Block
from irfbands.data.reading.series.gathering import Series


def with_distinct_names(series: Sequence[Series], source: str) -> list[Series]:
    """Number the series that have no name, and tell namesakes apart by their tables."""
    numbers: Counter[int] = Counter()
    homes: dict[tuple[int, str, str | None], dict[Block, None]] = {}
    named = []
    for each in series:
        numbers[each.rank] += 1
        named.append(each if each.column.name else each.renamed(f"y{numbers[each.rank]}"))
        homes.setdefault((each.rank, named[-1].column.name, each.column.unit), {})[each.block] = (
            None
        )
    titles = {
        block: block.title for blocks in homes.values() if len(blocks) > 1 for block in blocks
    }
    renamed = []
    for at, each in enumerate(named):
        blocks = list(homes[each.rank, each.column.name, each.column.unit])
        beside = len({block.grid.left for block in blocks}) > 1
        if each.block is not blocks[0] or beside:
            distinct = len({titles[block] for block in blocks}) == len(blocks)
            table = (distinct and titles[each.block]) or each.block.place
            named[at] = each.renamed(f"{each.column.name} ({table})")
            renamed.append(named[at].column.name)
    if renamed:
        notes.warn(
            f"{source}: several tables use the same names. Their series were kept apart, under "
            f"names such as '{renamed[0]}'."
        )
    return named


def with_given_names(
    series: list[Series], chosen: list[Series], names: Sequence[str]
) -> list[Series]:
    """The units of a panel share a name for each indicator."""

    def identity(each: Series) -> Series | str:
        return each.column.name if each.column.unit else each

    distinct = dict.fromkeys(map(identity, chosen))
    if len(names) != len(distinct):
        raise InputError(
            f"`names` has {len(names)} names, but the file has {len(distinct)} series. Name each "
            "series, and not the dates."
        )
    given = dict(zip(distinct, names, strict=True))
    return [each.renamed(given.get(identity(each), each.column.name)) for each in series]
