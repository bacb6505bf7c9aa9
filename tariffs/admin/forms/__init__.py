"""The forms of the tariff desk. Each is checked by the specifications that read a tariff file."""
