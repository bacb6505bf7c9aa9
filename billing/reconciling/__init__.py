"""Sets another system's bills beside ours, and says why they differ. It stores nothing."""
