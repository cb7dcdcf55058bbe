"""Arrays of one type, which compiled code keeps unboxed."""

from typing import TYPE_CHECKING

__all__ = ["vec"]

if TYPE_CHECKING:
    from librt.vecs import vec
else:
    # Compiled code makes unboxed arrays of what it sees above. Uncompiled, a list is faster.
    vec = list
