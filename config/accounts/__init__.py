"""Staff accounts: logging in, lockout, the second factor, and their admin."""
