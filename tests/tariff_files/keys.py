"""Every key of the tariff file, read from the specifications."""

from typing import get_args

from tariffs.files import Header
from tariffs.rating.revisions import Revision
from tariffs.rating.values import Spec


def _specs_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Spec):
        yield annotation
        for field in annotation.model_fields.values():
            yield from _specs_in(field.annotation)
    for argument in get_args(annotation):
        yield from _specs_in(argument)


def keys_of(spec):
    return {field.alias or name for name, field in spec.model_fields.items()}


SPECS = {*_specs_in(Header), *_specs_in(Revision)}
