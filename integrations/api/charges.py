from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from customers.models import TaxClass
from customers.operations.entry_import import push_one_offs
from tariffs.rating.values import CODE_LENGTH, NAME_LENGTH

from ..models import Scope
from .batches import LARGEST_BATCH, BatchEndpoint, documented_batch
from .fields import MonthField, Strict


class ChargeSerializer(Strict):
    reference = serializers.CharField(max_length=CODE_LENGTH, help_text="Yours, and unique.")
    contract = serializers.CharField()
    month = MonthField()
    label = serializers.CharField(max_length=NAME_LENGTH)  # type: ignore[assignment]
    amount = serializers.IntegerField(help_text="Yen with any tax. Negative for a credit.")
    tax = serializers.ChoiceField(TaxClass.values)
    reason = serializers.CharField()


class ChargeBatchSerializer(Strict):
    charges = ChargeSerializer(many=True, allow_empty=False, max_length=LARGEST_BATCH)  # type: ignore[call-arg]


class Charges(BatchEndpoint):
    scope = Scope.READINGS

    @documented_batch("send_charges", ChargeBatchSerializer)
    def post(self, request: Request) -> Response:
        """Store one-off charges and credits, all or none.

        One with a stored reference replaces it, and an amount of 0 withdraws it.
        """
        return self.take(ChargeBatchSerializer, "charges", push_one_offs)
