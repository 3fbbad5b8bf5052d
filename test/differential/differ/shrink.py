"""Makes a failing program small: drops runs of forms, and puts parts in the place of wholes."""

from typing import Callable

from differ.forms import Form, Group

Test = Callable[[list[Form]], bool]


def shrink(forms: list[Form], still_fails: Test) -> list[Form]:
    while (smaller := shrink_items(forms, still_fails, keep=0)) != forms:
        forms = smaller
    return forms


def drop_runs(items: list[Form], still_fails: Test, keep: int) -> list[Form]:
    """From the back, since a definition can go only after its uses."""
    length = max((len(items) - keep) // 2, 1)
    while length >= 1:
        for end in range(len(items), keep, -length):
            candidate = items[:max(end - length, keep)] + items[end:]
            if still_fails(candidate):
                items = candidate
        length //= 2
    return items


def shrink_items(items: list[Form], still_fails: Test, keep: int) -> list[Form]:
    items = list(drop_runs(items, still_fails, keep))
    for index in reversed(range(len(items))):
        items[index] = shrink_form(
            items[index], lambda form: still_fails(items[:index] + [form] + items[index + 1:]))
    return items


def shrink_form(form: Form, still_fails: Callable[[Form], bool]) -> Form:
    if isinstance(form, str):
        return form
    opener = form.opener
    keep = 1 if opener == "(" else 0
    for part in ("0", *reversed(form.items[keep:])):
        if still_fails(part):
            return shrink_form(part, still_fails)
    items = shrink_items(
        list(form.items), lambda items: still_fails(Group(opener, tuple(items))), keep)
    return Group(opener, tuple(items))
