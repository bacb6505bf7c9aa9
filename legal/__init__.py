"""Japanese legal text: numbers, references, layout and differences. It knows no tariff."""
