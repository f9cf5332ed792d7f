"""The plain span plan: the I2C bytes of a simple driver that sends only what has changed."""

from PIL import Image, ImageChops

SPAN_OVERHEAD = 7  # two messages of an address and a control byte, and three commands
WINDOW_OVERHEAD = 10  # the same with six


def page_cost(columns: list[int]) -> int:
    """Changed columns, in order. A gap is sent along if a new span would cost more."""
    if not columns:
        return 0
    gaps = (right - left - 1 for left, right in zip(columns, columns[1:]))
    return SPAN_OVERHEAD + len(columns) + sum(min(gap, SPAN_OVERHEAD) for gap in gaps)


def plain_cost(old: Image.Image, new: Image.Image) -> int:
    """Spans page by page, or one window around all changes: whichever is less."""
    changes = ImageChops.logical_xor(old, new)
    box = changes.getbbox()
    if not box:
        return 0
    left, top, right, bottom = box
    pages = range(top // 8, (bottom + 7) // 8)
    spans = 0
    for page in pages:
        changed, _ = changes.crop((0, 8 * page, new.width, 8 * page + 8)).getprojection()
        spans += page_cost([x for x in range(left, right) if changed[x]])
    return min(spans, WINDOW_OVERHEAD + int(right - left) * len(pages))
