from django.dispatch import Signal

feed_moved = Signal()  # sent inside the transaction that adds entries
