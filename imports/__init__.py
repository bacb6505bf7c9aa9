"""Tables of contracts, readings and prices, from the admin and the command line."""
