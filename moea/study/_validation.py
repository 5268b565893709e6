"""The base of the pydantic models that check study and paper files, and their messages."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, StrictStr, ValidationError, model_validator

from moea.core import InputError, flag, match, whole_number

T = TypeVar("T")


def checked(check: Callable[..., Any], *limits: object) -> BeforeValidator:
    """Return a validator that calls one of moea's own checks with the key, its value and the limits."""
    return BeforeValidator(lambda value, info: check(info.field_name, value, *limits))


def _one_line(key: str, text: object) -> str:
    if not (isinstance(text, str) and text.strip() and text.isprintable()):
        raise InputError(f"{key} must be one line of text, not {text!r}")
    return text


Count = Annotated[int, checked(whole_number, 1)]
Flag = Annotated[bool, checked(flag)]
Line = Annotated[str, checked(_one_line)]
Text = Annotated[StrictStr, AfterValidator(lambda text: " ".join(text.split()))]  # line breaks mean nothing in it
# A single item may stand for a list of it.
Listed = Annotated[list[T], BeforeValidator(lambda items: items if isinstance(items, list | tuple) else [items])]


class Model(BaseModel):
    """A table of keys, which may be spelled in any case. A field such as `in_` has the key `in`."""

    model_config = ConfigDict(extra="forbid", frozen=True, alias_generator=lambda name: name.removesuffix("_"))
    SHORT_FORM: ClassVar[str | None] = None  # the key whose value may stand alone for the whole table

    @model_validator(mode="before")
    @classmethod
    def _with_known_keys(cls, given: Any) -> Any:
        return given if isinstance(given, cls) else cls.table_of(given)

    @classmethod
    def table_of(cls, given: Any) -> dict[str, Any]:
        """Return the table with its keys as the model spells them. A misspelt key is answered with the nearest."""
        keys = [name.removesuffix("_") for name in cls.model_fields]
        if not isinstance(given, Mapping):
            if cls.SHORT_FORM is None:
                raise InputError(f"{given!r} must be a table of keys, as in {{ {keys[0]} = ... }}")
            return {cls.SHORT_FORM: given}
        if cls.model_config["extra"] == "allow":
            return {(str(key).lower() if str(key).lower() in keys else key): value for key, value in given.items()}
        return {match("key", key, keys): value for key, value in given.items()}

    @property
    def options(self) -> dict[str, Any]:
        """The keys that are not the model's own, if it allows any."""
        return dict(self.model_extra or {})


M = TypeVar("M", bound=Model)


def validated(model: type[M], given: object, context: object = None) -> M:
    """Return the model of a table, or raise an `InputError` that names the first faulty key and where it is."""
    try:
        return model.model_validate(given, context=context)
    except ValidationError as errors:
        error = errors.errors()[0]
        path = [f"entry {step + 1}" if isinstance(step, int) else step for step in error["loc"]]
        if error["type"] == "value_error":
            message = str(error["ctx"]["error"])
        elif error["type"] == "missing":
            message = f"{path[-1]} is missing"
        else:
            message = f"{path.pop()} {error['msg'].removeprefix('Input ')}, not {error['input']!r}"
        if path and message.startswith(f"{path[-1]} "):
            path.pop()
        raise InputError(f"{', '.join(path)}: {message}" if path else message) from None


@contextlib.contextmanager
def within(place: object) -> Iterator[None]:
    """Put the place in front of the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
