"""The speed figures of docs/performance.md."""
