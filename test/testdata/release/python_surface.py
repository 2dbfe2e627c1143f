"""Prints what a program can rely on in the assignq package that is on the path, one fact a line."""

import dataclasses
import inspect
from collections.abc import Callable

import assignq
import assignq.results


def describe_call(name: str, function: Callable[..., object]) -> None:
    parameters = list(inspect.signature(function).parameters.values())
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    for place, p in enumerate(positional):
        print(name, "argument", place, p.name)
    for p in parameters:
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            print(name, "takes", p.kind.description)
        elif p.kind != p.POSITIONAL_ONLY:
            print(name, "keyword", p.name)
        if p.default is not p.empty:
            print(name, "default", p.name, repr(p.default))
    # A new required parameter takes one of these lines away.
    if all(p.default is not p.empty for p in parameters if p.kind == p.KEYWORD_ONLY):
        for count in range(sum(p.default is p.empty for p in positional), len(positional) + 1):
            print(name, "takes", count, "arguments")


def describe_class(name: str, kind: type) -> None:
    for base in kind.__mro__[1:-1]:
        print(name, "is a", base.__name__)
    for place, field in enumerate(getattr(kind, "_fields", ())):
        print(name, "item", place, field)
    if dataclasses.is_dataclass(kind):
        for declared in dataclasses.fields(kind):
            print(f"{name}.{declared.name}")
    for member, value in inspect.getmembers(kind):
        # Programs get records from the client, so a record may gain fields that its constructor requires.
        constructor = member == "__init__" and not dataclasses.is_dataclass(kind)
        if inspect.isfunction(value) and (constructor or member in ("__enter__", "__exit__") or member[0] != "_"):
            describe_call(f"{name}.{member}", value)
        elif isinstance(value, property) and member[0] != "_":
            print(f"{name}.{member}")


exported = {name: getattr(assignq, name) for name in assignq.__all__}
records = dict(inspect.getmembers(assignq.results, lambda value: hasattr(value, "_fields")))
for public, thing in (records | exported).items():
    if inspect.isclass(thing):
        describe_class(public, thing)
    elif callable(thing):
        describe_call(public, thing)
for public in exported:
    print(public)
