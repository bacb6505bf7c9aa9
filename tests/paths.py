from pathlib import Path

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "tests/data/examples"
PUBLISHED = ROOT / "tests/data/published"
PRICES = ROOT / "samples/data/prices"
